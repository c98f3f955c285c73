import { asInput, git, type RepoRoot } from './run.ts';

/** Lines that replace others. A start is the number of the first line, or for an empty side, of the line after it. */
export interface Hunk {
  oldStart: number;
  newStart: number;
  removed: string[];
  added: string[];
}

export interface FileHunks {
  /** Undefined for a file that is added. */
  from: string | undefined;
  /** Undefined for a file that is deleted. */
  to: string | undefined;
  hunks: Hunk[];
}

/** A commit, and the commit to compare it with. Without one, it is compared with its own parent. */
export type Comparison = [sha: string, parent?: string];

const GIT = ['--literal-pathspecs', '--no-replace-objects', '-c', 'core.quotePath=false'];
const PATCH = ['-r', '-p', '-U0', '--no-ext-diff', '--no-color', '--ignore-submodules'];
// A new file gives no lines to another, and a first commit may add millions.
const SOURCES = ['--find-renames', '--diff-filter=MDR', '--'];

/** The hunks of one file in each comparison, with one process. */
export async function readFileHunks(
  repo: RepoRoot,
  path: string,
  comparisons: readonly Comparison[],
): Promise<Hunk[][]> {
  const args = [...GIT, 'diff-tree', '--stdin', '--always', '--root', ...PATCH, ...onlyFile(path)];
  const output = await git(repo, args, { input: asInput(comparisons.map((each) => each.join(' ').trim())) });
  const patches = `\n${output}`.split(/\n[0-9a-f]{40,64}(?=\n)/).slice(1);
  return patches.map((patch) => hunksOf(parsePatch(patch), path));
}

/** The hunks by which a file on disk differs from HEAD. An untracked file has none. */
export async function readUncommittedHunks(repo: RepoRoot, path: string): Promise<Hunk[]> {
  return hunksOf(
    parsePatch(await git(repo, [...GIT, 'diff-index', ...PATCH, 'HEAD', ...onlyFile(path)])),
    path,
  );
}

/** The files that a commit, or else the work tree, has changed, renamed or deleted since `parent`. */
export async function readChangedFiles(repo: RepoRoot, parent: string, sha?: string): Promise<FileHunks[]> {
  const compare = sha ? ['diff-tree', ...PATCH, parent, sha] : ['diff-index', ...PATCH, parent];
  return parsePatch(await git(repo, [...GIT, ...compare, ...SOURCES]));
}

function onlyFile(path: string): string[] {
  return ['--text', '--no-renames', '--', path];
}

/** A path may have been a folder once, whose files are then in the patch too. */
function hunksOf(files: readonly FileHunks[], path: string): Hunk[] {
  return files.findLast(({ to }) => to === path)?.hunks ?? [];
}

/** https://git-scm.com/docs/diff-format#generate_patch_text_with_p */
function parsePatch(patch: string): FileHunks[] {
  const files: FileHunks[] = [];
  for (const line of patch.split('\n')) {
    if (line.startsWith('diff --git ')) files.push({ from: undefined, to: undefined, hunks: [] });
    const file = files.at(-1);
    if (!file) continue;
    const hunk = file.hunks.at(-1);
    if (line.startsWith('@@ ')) file.hunks.push(parseHunkHeader(line));
    else if (hunk) {
      if (line.startsWith('+')) hunk.added.push(line.slice(1));
      if (line.startsWith('-')) hunk.removed.push(line.slice(1));
    } else if (line.startsWith('rename from ')) file.from = unquote(line.slice(12));
    else if (line.startsWith('rename to ')) file.to = unquote(line.slice(10));
    else if (/^--- "?a\//.test(line)) file.from = unquote(line.slice(4)).slice(2);
    else if (/^\+\+\+ "?b\//.test(line)) file.to = unquote(line.slice(4)).slice(2);
  }
  return files;
}

function parseHunkHeader(line: string): Hunk {
  const [, oldStart, oldCount, newStart, newCount] = /^@@ -(\d+)(,\d+)? \+(\d+)(,\d+)?/.exec(line) ?? [];
  return {
    oldStart: Number(oldStart) + (oldCount === ',0' ? 1 : 0),
    newStart: Number(newStart) + (newCount === ',0' ? 1 : 0),
    removed: [],
    added: [],
  };
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Git puts a tab after a name that has a space, and quotes an unusual name as C does. */
function unquote(written: string): string {
  const name = written.replace(/\t$/, '');
  if (!name.startsWith('"')) return name;
  return name
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
}
