import { fixFormat, type Project, primaryFormat } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { isDefined } from '../system/collections.ts';
import { clip } from '../system/terminal/layout.ts';
import { style } from '../system/terminal/output.ts';
import { oneLine } from '../system/text.ts';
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

/** This branch's newest unpushed record in the primary log, if that log can add to one. */
export function appendTarget(project: Project, { scope, records }: Verdict): LogRecord | undefined {
  const { appends, name } = primaryFormat(project);
  if (!appends) return undefined;
  const added = scope.commits
    .flatMap(({ changes }) => changes)
    .filter(({ parentBlobs }) => parentBlobs.length === 0);
  const own = new Map(records.filter(({ log }) => log === name).map((record) => [record.path, record]));
  return added.map(({ path }) => own.get(path)).find(isDefined);
}

/** A commit as a row of a list. */
export function commitCells({ sha, subject }: Pick<Commit, 'sha' | 'subject'>): string[] {
  return [style.yellow(shortSha(sha)), clip(oneLine(subject), 52)];
}
