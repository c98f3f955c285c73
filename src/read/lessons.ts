import { isOwnPath } from '../core/log-commit.ts';
import { SURE_SCORE } from '../core/path-match.ts';
import { fixFormat, type Project } from '../core/project.ts';
import { openRecords } from '../core/records/index.ts';
import type { Commit } from '../git/commits.ts';
import { style } from '../system/terminal/output.ts';
import { truncate } from '../system/text.ts';
import { nameOf } from './found.ts';
import { findRelevant, matcherFor, type Ranked } from './relevant.ts';
import { renamesSoFar } from './renames.ts';

const MAX_LESSONS = 3;

/** The past fixes on the files of a commit, best first. Cheap enough for a hook. */
export async function findLessons(project: Project, commit: Commit): Promise<Ranked[]> {
  const format = fixFormat(project);
  const targets = commit.changes
    .filter(({ path }) => !isOwnPath(project, path))
    .map(({ path }) => ({ path }));
  if (!format || targets.length === 0) return [];
  const [query, renames] = await Promise.all([
    openRecords(project, [format]),
    renamesSoFar(project.repo, commit),
  ]);
  return query((records) => findRelevant(records, matcherFor(project.root, targets, renames)))
    .filter(
      ({ score, record, commits }) =>
        score >= SURE_SCORE && record.rule && !commits.some((sha) => commit.sha.startsWith(sha)),
    )
    .slice(0, MAX_LESSONS);
}

export function lessonLines(lessons: readonly Ranked[]): string[] {
  return lessons.map(
    ({ record, path }) =>
      `${style.cyan(nameOf(record))} applies to ${path}: ${truncate(record.rule ?? record.lessons, 240)}`,
  );
}
