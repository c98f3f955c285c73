import { isOwnPath } from '../core/log-commit.ts';
import { readLogFiles } from '../core/logs.ts';
import { fixFormat, type Project } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { style } from '../system/terminal/output.ts';
import { truncate } from '../system/text.ts';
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
        score >= SURE_ENOUGH && record.rule && !commits.some((sha) => commit.sha.startsWith(sha)),
    )
    .slice(0, MOST_LESSONS);
}

export function lessonLines(lessons: readonly Ranked[]): string[] {
  return lessons.map(
    ({ record, path }) =>
      `${style.cyan(record.id ?? record.title)} applies to ${path}: ${truncate(record.rule ?? record.lessons, 240)}`,
  );
}
