import { citedShas } from '../core/links/citations.ts';
import { validRecords } from '../core/lint/problems.ts';
import { parseLog, readLogFile } from '../core/logs.ts';
import { fixFormat, type Project, primaryFormat } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { isAuthoredBy, pathsOf, readCommits } from '../git/commits.ts';
import { userIdentity } from '../git/config.ts';
import { mergedArgs } from '../git/refs.ts';
import type { Judged, Verdict } from './verdict.ts';
import { isMissing } from './verdict.ts';

/** The commits that wait for a record in the primary log. */
export function withoutRecord(project: Project, verdict: Verdict): Judged[] {
  return verdict.commits.filter(
    (judged) => isMissing(judged) && judged.needs.some((need) => need.name === project.config.primary),
  );
}

/** The fixes, declared or likely, that have no record in the log for fixes. */
export function unexplainedFixes(project: Project, verdict: Verdict): Judged[] {
  const fixLog = fixFormat(project);
  if (!fixLog) return [];
  return verdict.commits.filter(
    ({ fix, state, records, uncommitted }) =>
      fix !== 'no' &&
      (state === 'missing' || state === 'covered') &&
      !records.some((record) => record.log === fixLog.name) &&
      !uncommitted.some(fixLog.owns),
  );
}

/** The user's newest record in the primary log that is not merged yet, if that log can add to one. */
export async function appendTarget(project: Project): Promise<LogRecord | undefined> {
  const format = primaryFormat(project);
  if (!format.appends) return undefined;
  const [merged, identity] = await Promise.all([mergedArgs(project), userIdentity(project)]);
  const flags = ['--topo-order', '--no-merges', '--diff-filter=A', '--max-count=20', '--not', ...merged];
  const commits = await readCommits(project, { revs: ['HEAD'], flags, paths: format.roots });
  for (const path of commits.filter((commit) => isAuthoredBy(commit, identity)).flatMap(pathsOf)) {
    const source = format.owns(path) && readLogFile(project, path);
    const record = source && validRecords(parseLog(source)).find((each) => citedShas(each).length > 0);
    if (record) return record;
  }
  return undefined;
}
