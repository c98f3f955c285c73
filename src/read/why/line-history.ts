// Follows lines back through the history. `git blame` stops at the last change, and `git log -L` takes in a whole hunk at each
// reformatting and stops where a line came from another file.
import { join } from 'node:path';
import { readBySha } from '../../git/commits.ts';
import { type Node, readAncestry } from '../../git/graph.ts';
import { type Comparison, readChangedFiles, readFileHunks, readUncommittedHunks } from '../../git/hunks.ts';
import { readBlobs } from '../../git/objects.ts';
import type { FileHunks, Hunk } from '../../git/patch-text.ts';
import type { Repo } from '../../git/repo.ts';
import { isDefined, must, once } from '../../system/collections.ts';
import { attempt, UserError } from '../../system/errors.ts';
import { readBytes } from '../../system/read-files.ts';
import { tick } from '../../system/terminal/progress.ts';
import { plural } from '../../system/text.ts';
import { findAmong, findInFile, type LineEdit, locateInHunks, type Source } from './line-source.ts';
import { remember } from './remember.ts';

/** What a commit did to the lines, the most significant first. */
const EFFECTS = ['wrote', 'changed', 'moved', 'reformatted', 'earlier'] as const;

/** `earlier`: it changed text that stood in the line's place, and was replaced. */
export type Effect = (typeof EFFECTS)[number];

export interface LineChange {
  sha: string;
  effect: Effect;
  /** The file that had the line after this commit. */
  path: string;
  /** The file that had it before, if that is another. */
  from?: string;
}

export interface LineHistory {
  /** Within one file, a commit comes before its parents. */
  changes: LineChange[];
  /** One of the lines has a change that is not committed. */
  isEdited: boolean;
}

/** Line numbers, each with whether its text was later replaced. */
type Lines = Map<number, boolean>;

/** Lines of a file as one commit has it. */
interface Place {
  sha: string;
  path: string;
  lines: Lines;
}

/** A commit, or the work tree, as a change to one file. */
interface Step {
  path: string;
  /** The file's hunks against each parent. A first version has no parent. */
  sides: { parent: string | undefined; hunks: Hunk[] }[];
  /** The changes to every file, against each parent. */
  readOtherFiles(): Promise<{ parent: string; files: FileHunks[] }[]>;
}

interface Origin extends Source {
  parent: string;
  path: string;
}

/** Each look into other files starts git. A line that is rewritten in every commit gets only this many. */
const MOST_SECOND_LOOKS = 20;
const [FIRST_BATCH, LINES_PER_BATCH] = [16, 100_000];

/** The commits that made lines `first` to `last` of a file what they are on disk. */
export async function traceLines(
  repo: Repo,
  head: string | undefined,
  path: string,
  [first, last]: readonly [number, number],
): Promise<LineHistory> {
  const onDisk = attempt(() => readBytes(join(repo.root, path)));
  const committed = (await readBlobs(repo, [`HEAD:${path}`])).get(`HEAD:${path}`)?.bytes;
  const text = linesOf(path, onDisk ?? committed, first);
  if (!head) return { changes: [], isEdited: true };
  let hunks: Hunk[] = [];
  if (!committed) hunks = [{ oldStart: 1, newStart: 1, removed: [], added: text }];
  else if (onDisk && !onDisk.equals(committed)) hunks = await readUncommittedHunks(repo, path);
  const step: Step = {
    path,
    sides: [{ parent: head, hunks }],
    readOtherFiles: once(async () => [{ parent: head, files: await readChangedFiles(repo, head) }]),
  };
  const places: Place[] = [];
  let isEdited = false;
  for (let line = first; line <= Math.min(last, text.length); line++) {
    // Formatters add blank lines, and would seem to have written the range.
    if (line > first && !text[line - 1]?.trim()) continue;
    const origins = await findOrigins(step, line, () => true);
    isEdited ||= origins[0]?.edit !== 'kept';
    // Whoever is rewriting a line asks about the text that is committed there.
    for (const origin of origins) addOrigin(places, origin, false);
  }
  const question = ['lines', places.map((place) => [place.sha, place.path, [...place.lines.keys()]])];
  return { changes: await remember(repo, question, () => followPlaces(repo, places)), isEdited };
}

function linesOf(path: string, bytes: Buffer | undefined, wanted: number): string[] {
  const remedy = 'Name a line of a file in this repository.';
  if (!bytes) throw new UserError(`${path}:${wanted}: there is no such file.`, remedy);
  const lines = bytes.toString().split('\n');
  if (lines.at(-1) === '') lines.pop();
  if (wanted <= lines.length) return lines;
  throw new UserError(`${path}:${wanted}: the file has only ${plural(lines.length, 'line')}.`, remedy);
}

async function followPlaces(repo: Repo, starts: Place[]): Promise<LineChange[]> {
  const changes = new Map<string, LineChange>();
  let secondLooks = 0;
  const mayLookAgain = () => secondLooks++ < MOST_SECOND_LOOKS;
  // The list grows as lines are found to come from other files.
  for (let start = starts.shift(); start; start = starts.shift()) {
    const { sha: tip, path } = start;
    const nodes = await remember(repo, ['ancestry', tip, path], () => readAncestry(repo, tip, { path }));
    const stepAt = stepReader(repo, path, nodes);
    const known = new Set(nodes.map(([sha]) => sha));
    const waiting: Place[] = nodes[0] ? [{ ...start, sha: nodes[0][0] }] : [];
    for (const [index, [sha]] of nodes.entries()) {
      const at = waiting.findIndex((place) => place.sha === sha);
      if (at === -1) continue;
      const { lines } = must(waiting.splice(at, 1)[0]);
      const step = await stepAt(index);
      for (const [line, wasReplaced] of lines) {
        tick();
        const origins = await findOrigins(step, line, mayLookAgain);
        for (const origin of origins) {
          const staysInFile = origin.path === path && known.has(origin.parent);
          addOrigin(staysInFile ? waiting : starts, origin, wasReplaced || origin.edit === 'replaced');
        }
        const [origin] = origins;
        if (origin?.edit === 'kept') continue;
        const effect = wasReplaced ? 'earlier' : effectOf(origin?.edit);
        const other = changes.get(sha);
        if (other && EFFECTS.indexOf(other.effect) <= EFFECTS.indexOf(effect)) continue;
        changes.set(sha, { sha, effect, path, ...(origin && origin.path !== path && { from: origin.path }) });
      }
    }
  }
  return [...changes.values()];
}

function effectOf(edit: Exclude<LineEdit, 'kept'> | undefined): Effect {
  return edit === undefined || edit === 'replaced' ? 'wrote' : edit;
}

function addOrigin(places: Place[], { parent, path, lines }: Origin, wasReplaced: boolean): void {
  let place = places.find((each) => each.sha === parent && each.path === path);
  if (!place) {
    place = { sha: parent, path, lines: new Map() };
    places.push(place);
  }
  for (const line of lines) place.lines.set(line, wasReplaced && place.lines.get(line) !== false);
}

/** Where a line was before a step: nowhere if the step wrote it, and in several parents if a merge combined their changes. */
async function findOrigins(step: Step, line: number, mayLookAgain: () => boolean): Promise<Origin[]> {
  const { path, sides } = step;
  const inFile = sides
    .map(({ parent, hunks }) => {
      const source = findInFile(hunks, line);
      return source && parent ? { ...source, parent, path } : undefined;
    })
    .filter(isDefined);
  const kept = inFile.find(({ edit }) => edit === 'kept');
  if (kept) return [kept];
  // One side of a merge may have changed the line while the file had another name.
  const isSettled = sides.length === 1 && inFile.some(({ isDoubtful }) => !isDoubtful);
  if (isSettled || (inFile.length > 0 && !mayLookAgain())) return inFile;
  const parents = await step.readOtherFiles();
  const elsewhere = parents.map((each) => findInOtherFiles(step, line, each)).filter(isDefined);
  if (parents.length < 2) return elsewhere.length > 0 ? elsewhere : inFile;
  // A merge only passes on what one of its sides did.
  const passed = elsewhere.find(({ edit, hunk }) => edit === 'moved' && !hunk);
  if (passed) return [{ ...passed, edit: 'kept' }];
  return inFile.length > 0 ? inFile : elsewhere;
}

function findInOtherFiles(
  { path, sides }: Step,
  line: number,
  { parent, files }: { parent: string; files: FileHunks[] },
): Origin | undefined {
  const renamed = files.find(({ from, to }) => to === path && from !== path);
  const before = renamed && findInFile(renamed.hunks, line);
  const underOldName = before && {
    ...before,
    edit: before.edit === 'kept' ? ('moved' as const) : before.edit,
    parent,
    path: must(renamed.from),
  };
  if (underOldName && !underOldName.isDoubtful) return underOldName;
  const added = locateInHunks(must(sides[0]).hunks, line);
  const others = files.filter(({ from, to }) => from !== undefined && to !== path);
  const source =
    typeof added === 'number'
      ? undefined
      : findAmong(
          added,
          others.flatMap(({ hunks }) => hunks),
        );
  const sourceFile = source && others.find(({ hunks }) => hunks.some((hunk) => hunk === source.hunk));
  return source && sourceFile ? { ...source, parent, path: must(sourceFile.from) } : underOldName;
}

/** Reads a file's hunks in growing batches, since most lines are much younger than their file. Ask in the order of `nodes`. */
function stepReader(repo: Repo, path: string, nodes: readonly Node[]): (index: number) => Promise<Step> {
  let batch = { end: 0, sides: new Map<string, Step['sides']>() };
  let size = FIRST_BATCH;
  const readBatch = async (start: number) => {
    const comparisons = nodes
      .slice(start, start + size)
      .flatMap(([sha, ...parents]): Comparison[] =>
        parents.length > 0 ? parents.map((parent) => [sha, parent]) : [[sha]],
      );
    const read = await remember(repo, ['hunks', path, comparisons], () =>
      readFileHunks(repo, path, comparisons),
    );
    batch = { end: start + size, sides: new Map() };
    for (const [at, [sha, parent]] of comparisons.entries())
      batch.sides.set(sha, [...(batch.sides.get(sha) ?? []), { parent, hunks: read[at] ?? [] }]);
    const lines = read.flat().reduce((count, { added, removed }) => count + added.length + removed.length, 1);
    size = Math.ceil(size * Math.min(4, LINES_PER_BATCH / lines));
  };
  return async (index) => {
    if (index >= batch.end) await readBatch(index);
    const [sha] = must(nodes[index]);
    const readOtherFiles = once(async () => {
      const { parents } = must((await readBySha(repo, [sha], false))[0]);
      return Promise.all(
        parents.map(async (parent) => ({ parent, files: await readChangedFiles(repo, parent, sha) })),
      );
    });
    return { path, sides: must(batch.sides.get(sha)), readOtherFiles };
  };
}
