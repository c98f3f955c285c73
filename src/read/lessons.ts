import { fullestShas } from '../core/links/citations.ts';
import { isOwnPath } from '../core/log-commit.ts';
import { isSure } from '../core/path-match.ts';
import type { Project } from '../core/project.ts';
import { fixFormat } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { placeOf } from '../core/record.ts';
import { openRecords } from '../core/records/index.ts';
import type { Change, Commit } from '../git/commits.ts';
import type { Rename } from '../git/history.ts';
import { groupBy, uniqueBy } from '../system/collections.ts';
import { style } from '../system/terminal/output.ts';
import { truncate } from '../system/text.ts';
import { nameOf, staleNote } from './found.ts';
import { findChangedFixes } from './lines/changed.ts';
import { readEdits } from './lines/edits.ts';
import type { Edit } from './lines/fixed-lines.ts';
import { mayHoldFix } from './lines/fixed-lines.ts';
import { findCurrent, findRelevant, matcherFor } from './relevant.ts';
import { renamesSoFar } from './renames.ts';
import { takeUnshown } from './shown-lessons.ts';

const MAX_LESSONS = 3;
// The lines of a commit to more files than this are not read, to keep its hook quick.
const MAX_FILES = 200;

export interface Lesson {
  record: LogRecord;
  path: string;
  /** The change is to lines that the record's fix wrote, or that a squash which holds the fix wrote; or only to a file that it names. */
  link: 'lines' | 'squash' | 'file';
  stale?: string | undefined;
}

/** The past fixes that a commit touches: first those whose lines it changes. Cheap enough for a hook. */
export async function findLessons(project: Project, commit: Commit): Promise<Lesson[]> {
  const lessons = await findLessonsFor(project, commit.changes, renamesSoFar(project.repo, commit));
  // The record of this very commit is no earlier lesson.
  const isOwn = (record: LogRecord) => fullestShas(record).some((sha) => commit.sha.startsWith(sha));
  return lessons.filter(({ record }) => !isOwn(record));
}

/** The same for any changes, such as those of a whole branch. */
export async function findLessonsFor(
  project: Project,
  all: readonly Change[],
  pendingRenames: Promise<Rename[]>,
  mostFiles = MAX_FILES,
): Promise<Lesson[]> {
  const changes = all.filter(({ path }) => !isOwnPath(project, path));
  const code = changes.filter(({ path }) => mayHoldFix(path));
  const isWorthReading = code.length <= mostFiles && code.some(({ parentBlobs }) => parentBlobs.length > 0);
  const edits = readEdits(project, isWorthReading && fixFormat(project) ? code : []);
  const paths = changes.map(({ path }) => path);
  return rankLessons(
    project,
    paths,
    edits.then((found) => [...found.values()]),
    pendingRenames,
  );
}

/** The lessons for edits to some files, which need not be committed. */
export async function rankLessons(
  project: Project,
  paths: readonly string[],
  pendingEdits: Promise<Edit[]> | Edit[],
  pendingRenames: Promise<Rename[]>,
): Promise<Lesson[]> {
  const format = fixFormat(project);
  const [query, edits, renames] = await Promise.all([
    format && paths.length > 0 && openRecords(project, [format]),
    pendingEdits,
    pendingRenames,
  ]);
  if (!query) return [];
  const match = matcherFor(
    project.root,
    paths.map((path) => ({ path })),
    renames,
  );
  const named = query((records) => findRelevant(records, match)).filter(
    (found) => isSure(found) && found.record.rule,
  );
  const changed = await findChangedFixes(
    project,
    query,
    edits,
    named.map(({ record }) => record),
    renames,
  );
  const lessons: Lesson[] = [];
  const successors: Pick<Lesson, 'record' | 'path'>[] = [];
  for (const { record, path, isSquashed } of changed) {
    const current = query((records) => findCurrent(records, record));
    if (current === record) lessons.push({ record, path, link: isSquashed ? 'squash' : 'lines' });
    else if (current?.rule) successors.push({ record: current, path });
  }
  for (const { record, path } of [...successors, ...named]) lessons.push({ record, path, link: 'file' });
  return uniqueBy(lessons, ({ record }) => placeOf(record));
}

/** The lines that post-commit prints. A lesson that only names a file is shown once for a branch. */
export async function tellLessons(project: Project, commit: Commit): Promise<string[]> {
  const all = await findLessons(project, commit);
  const onLines = all.filter(({ link }) => link !== 'file').slice(0, MAX_LESSONS);
  const byPath = groupBy(
    all.filter(({ link }) => link === 'file'),
    ({ path }) => path,
  );
  const best = new Set([...byPath.values()].flatMap((lessons) => lessons.slice(0, MAX_LESSONS)));
  const chosen = await takeUnshown(
    project.repo,
    onLines,
    all.filter((lesson) => best.has(lesson)),
    MAX_LESSONS,
  );
  return (await markLessons(project, chosen)).map((lesson) => lessonLine(lesson, style.cyan));
}

/** Lines that are being changed were there until now, so only another version can make their lesson stale. */
export async function markLessons(project: Project, lessons: readonly Lesson[]): Promise<Lesson[]> {
  const onFiles = lessons.filter(({ link }) => link === 'file').map(({ record }) => record);
  const stale =
    onFiles.length > 0
      ? await (await import('./stale.ts')).findStale(project, onFiles, renamesSoFar)
      : undefined;
  const marked: Lesson[] = [];
  for (const lesson of lessons) {
    const { record, link } = lesson;
    const reason =
      link === 'file' ? stale?.get(record) : await fixFormat(project)?.findOtherVersion?.(record);
    marked.push({ ...lesson, stale: reason });
  }
  return marked;
}

export function lessonLine(lesson: Lesson, highlight?: (name: string) => string): string {
  const { record, stale } = lesson;
  return `${describeLink(lesson, highlight)}: ${truncate(record.rule ?? record.lessons, 240)}${staleNote(stale)}`;
}

/** What a change has to do with the lesson. */
export function describeLink({ record, path, link }: Lesson, highlight = (name: string) => name): string {
  const name = highlight(nameOf(record));
  if (link === 'lines') return `This changes the lines that fixed ${name}, in ${path}`;
  if (link === 'file') return `${name} applies to ${path}`;
  return `This changes lines of ${path} that were squashed together with the fix for ${name}`;
}
