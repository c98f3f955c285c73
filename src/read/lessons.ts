import type { LogRecord } from '../core/format.ts';
import { isOwnPath, readLogFiles } from '../core/logs.ts';
import { fixFormat, type Project } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { style } from '../system/terminal/output.ts';
import { oneLine, truncate } from '../system/text.ts';
import { type Ranked, rankRecords, recordsNear } from './relevant.ts';
import { renamesSoFar } from './renames.ts';

const MOST_LESSONS = 3;
// Below this a match is only a namesake, which is not worth interrupting for.
export const SURE_ENOUGH = 40;

/** The past fixes on the files of a commit, best first. Cheap enough for a hook. */
export async function findLessons(project: Project, commit: Commit): Promise<Ranked[]> {
  const format = fixFormat(project);
  const targets = commit.changes
    .filter(({ path }) => !isOwnPath(project, path))
    .map(({ path }) => ({ path }));
  if (!format || targets.length === 0) return [];
  const renames = await renamesSoFar(project.repo, commit);
  const records = recordsNear(
    readLogFiles(project, [format]),
    targets.map(({ path }) => path),
    renames,
  );
  return rankRecords(project.root, records, targets, renames)
    .filter(
      ({ score, record, commits }) =>
        score >= SURE_ENOUGH && ruleOf(record) && !commits.some((sha) => commit.sha.startsWith(sha)),
    )
    .slice(0, MOST_LESSONS);
}

export function lessonLines(lessons: readonly Ranked[]): string[] {
  return lessons.map(
    ({ record, path }) =>
      `${style.cyan(record.id ?? record.title)} applies to ${path}: ${truncate(ruleOf(record), 240)}`,
  );
}

/** A prevention rule without its reason. Empty for a stub. */
export function ruleOf(record: LogRecord): string {
  return record.lessons.startsWith('TODO:') ? '' : splitRule(record.lessons).rule;
}

export function splitRule(text: string): { rule: string; why: string } {
  const mark = /\*{0,2}[Ww]hy:\*{0,2}/.exec(text);
  const [rule, why] = mark
    ? [text.slice(0, mark.index), text.slice(mark.index + mark[0].length)]
    : [text, ''];
  return { rule: oneLine(rule) || oneLine(why), why: oneLine(why) };
}
