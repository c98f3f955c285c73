import { type FileHunks, type Hunk, parsePatch, splitByCommit } from './patch-text.ts';
import { asInput, git, type RepoRoot } from './run.ts';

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
  return splitByCommit(output).map(([, patch]) => hunksOf(parsePatch(patch), path));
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
