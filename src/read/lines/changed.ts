import type { Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { placeOf } from '../../core/record.ts';
import type { QueryRecords } from '../../core/records/index.ts';
import type { Rename } from '../../git/history.ts';
import { readWithoutFetching } from '../../git/partial-clone.ts';
import { memoize, uniqueBy } from '../../system/collections.ts';
import { compare } from '../../system/text.ts';
import { nameFollower } from '../renames.ts';
import { linesNotIn } from './code.ts';
import { readCode, toCode } from './edits.ts';
import type { Edit, FixedLine } from './fixed-lines.ts';
import { isChanged, locate, locateMoved } from './fixed-lines.ts';
import type { Fix } from './fixes.ts';
import { readFixes } from './fixes.ts';
import { findByLines } from './line-index.ts';
/** A record whose fix wrote lines that are being changed. */
export interface ChangedFix {
  record: LogRecord;
  /** Where those lines are now. */
  path: string;
  isSquashed: boolean;
}

/** The fixes whose lines some edits change. `named` are the records that name the edited files. */
export async function findChangedFixes(
  project: Project,
  query: QueryRecords,
  edits: readonly Edit[],
  named: readonly LogRecord[],
  renames: readonly Rename[],
): Promise<ChangedFix[]> {
  const removed = new Map(edits.map((edit) => [edit, linesNotIn(edit.before, edit.after)]));
  const changing = edits.filter((edit) => removed.get(edit)?.length);
  if (changing.length === 0) return [];
  const byLines = await findByLines(project, query, [...removed.values()].flat());
  const { fixes } = await readFixes(project, uniqueBy([...named, ...byLines], placeOf));
  const laterNames = nameFollower(renames, 'forward');
  const namesOf = memoize((path: string) => [path, ...laterNames(path)]);
  const codeBefore = memoize(
    (path: string) => edits.find((edit) => edit.path === path)?.before ?? readCode(project.root, path),
  );
  const hasLeft = (line: FixedLine) =>
    !namesOf(line.path)
      .map(codeBefore)
      .some((code) => code && locate(line, code));

  async function changes(edit: Edit, fix: Fix, line: FixedLine): Promise<boolean> {
    const isOwnFile = namesOf(line.path).includes(edit.path);
    const span = (isOwnFile ? locate : locateMoved)(line, edit.before);
    if (!span || !isChanged(edit, span, edits)) return false;
    if (isOwnFile) return true;
    // An equal line in another file is the fix's only if it left its own file, and was not in that other one all along.
    if (!hasLeft(line)) return false;
    const then = toCode(await readWithoutFetching(project, fix.sha, edit.path));
    return !then || !locate(line, then);
  }

  async function findPath(fix: Fix): Promise<string | undefined> {
    for (const edit of changing)
      for (const line of fix.lines) if (await changes(edit, fix, line)) return edit.path;
    return undefined;
  }

  const found: ChangedFix[] = [];
  for (const [record, fix] of fixes) {
    const path = await findPath(fix);
    if (path) found.push({ record, path, isSquashed: fix.isSquashed });
  }
  return found.sort(
    (a, b) => Number(a.isSquashed) - Number(b.isSquashed) || compare(b.record.date, a.record.date),
  );
}
