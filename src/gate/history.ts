import { validRecords } from '../core/lint/problems.ts';
// The states of the commits of a long history, for a report. It blocks nothing.
import { parseLog, readLogFile } from '../core/logs.ts';
import { formatOf, type Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import { groupBy, memoize } from '../system/collections.ts';
import { type Link, linkByTime } from './coverage.ts';
import { findAlwaysExempt, findTrivial } from './exempt.ts';
import { findForeign } from './foreign.ts';
import { judgeCommit } from './judge.ts';
import type { Scope } from './scope.ts';
import { isMissing, type Judged } from './verdict.ts';

/**
 * Applies the gate's rules to links that the caller has found, and returns the commits oldest first. `judge` finds its own,
 * from every version of every log that the commits touch: too much for a whole history, and it would miss pruned records.
 * `records` are those on disk.
 */
export async function judgeHistory(
  project: Project,
  scope: Scope,
  found: readonly Link[],
  records: readonly LogRecord[],
): Promise<Judged[]> {
  const commits = scope.commits.toReversed();
  const { exemptions } = await findAlwaysExempt(project, commits);
  const open = { ...scope, commits: scope.commits.filter((commit) => !exemptions.get(commit)) };
  // These commits were pushed at different times, so the time of the last push does not apply to them.
  const all = [...found, ...(await linkByTime(project, records, open, 0))];
  const counts = coveringTest(project, records);
  const links = groupBy(
    all.filter(({ commit, record }) => !exemptions.get(commit) && counts(record)),
    ({ commit }) => commit,
  );
  const judgeOne = (commit: Commit) =>
    judgeCommit(project, commit, exemptions.get(commit), links.get(commit) ?? []);
  const missing = commits.filter((commit) => isMissing(judgeOne(commit)));
  const [trivial, foreign] = await Promise.all([
    findTrivial(project, missing),
    findForeign(project, { scope, ok: missing.length === 0 }),
  ]);
  for (const [commit, reason] of [...trivial, ...foreign])
    exemptions.set(commit, exemptions.get(commit) ?? reason);
  return commits.map(judgeOne);
}

/** Whether a record can cover a commit: it is in a configured log, and valid. One that was since deleted passed the gate when it was pushed. */
function coveringTest(project: Project, onDisk: readonly LogRecord[]): (record: LogRecord) => boolean {
  const paths = new Set(onDisk.map(({ path }) => path));
  const validLines = memoize((path: string) => {
    const file = paths.has(path) && readLogFile(project, path);
    return file ? new Set(validRecords(parseLog(file)).map(({ line }) => line)) : undefined;
  });
  return ({ log, path, line, reason }) =>
    formatOf(project, path)?.name === log && (validLines(path)?.has(line) ?? reason !== '');
}
