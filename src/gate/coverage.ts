import { groupBy } from '../base/collections.ts';
import type { LogRecord } from '../formats/format.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { citedBy, fullestSha } from '../links/cited.ts';

export interface Link {
  commit: Commit;
  record: LogRecord;
}

/** Links records to the commits that they cite. */
export function linkRecords(records: readonly LogRecord[], commits: readonly Commit[]): Link[] {
  const byPrefix = groupBy(commits, (commit) => shortSha(commit.sha));
  return records.flatMap(citedBy).flatMap((cited) => {
    const matches = (byPrefix.get(shortSha(cited.sha)) ?? []).filter((commit) =>
      commit.sha.startsWith(fullestSha(cited)),
    );
    return matches.length === 1 ? matches.map((commit) => ({ commit, record: cited.record })) : [];
  });
}
