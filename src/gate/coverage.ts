import { citedBy, findReached } from '../core/links/cited.ts';
import { type How, matchCited } from '../core/links/match.ts';
import { couldBeSquash, findSquashes, readAddedShas } from '../core/links/squash.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import { shasOf } from '../git/commits.ts';
import { unique } from '../system/collections.ts';
import { reachedFrom, type Scope } from './scope.ts';

export interface Link {
  commit: Commit;
  record: LogRecord;
  how: How | 'time';
}

/** Links records to a scope's commits. Each tip is taken by itself, so a copy on another branch is no rival. */
export async function linkRecords(
  project: Project,
  records: readonly LogRecord[],
  scope: Scope,
): Promise<Link[]> {
  const cited = records.flatMap(citedBy);
  const links: Link[] = [];
  if (cited.length === 0) return links;
  for (const tip of unique(shasOf(scope.tips))) {
    const pool = reachedFrom(tip, scope.commits);
    const { found } = await matchCited(project, cited, pool, [tip]);
    const unmatched = cited.filter((each) => !found.has(each));
    const mixed =
      unmatched.length > 0 ? pool.filter((commit) => couldBeSquash(project, commit)).reverse() : [];
    const squashes = findSquashes(unmatched, await readAddedShas(project, mixed));
    const reached = await findReached(project, [...squashes.keys()], [tip]);
    for (const [each, commit] of squashes) if (!reached.has(each)) found.set(each, { commit, how: 'squash' });
    for (const [{ record }, match] of found) links.push({ ...match, record });
  }
  return links;
}
