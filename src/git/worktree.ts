import { type Change, parseChanges, RAW_DIFF } from './commits.ts';
import { gitLines, type RepoRoot, tryGit } from './run.ts';

export interface FileStatus {
  path: string;
  /** The index differs from HEAD. */
  staged: boolean;
  /** HEAD does not have the file. */
  isNew: boolean;
}

/** What the commit being made changes. Under `commit -a` and `commit <path>`, git's variables name the index. */
export async function stagedChanges(repo: RepoRoot): Promise<Change[]> {
  return parseChanges(await gitLines(repo, ['diff', '--cached', '-z', '--no-color', ...RAW_DIFF]));
}

/** The files under these paths that differ from HEAD, untracked ones included. Never writes the index. */
export async function uncommittedFiles(repo: RepoRoot, paths: readonly string[]): Promise<FileStatus[]> {
  if (paths.length === 0) return [];
  // https://git-scm.com/docs/git-status#_porcelain_format_version_1
  const flags = ['--porcelain', '-z', '--untracked-files=all', '--no-renames'];
  const args = ['--literal-pathspecs', '--no-optional-locks', 'status', ...flags, '--', ...paths];
  return (await gitLines(repo, args)).map((line) => ({
    path: line.slice(3),
    staged: !' ?'.includes(line.charAt(0)),
    isNew: /[A?]/.test(line.slice(0, 2)),
  }));
}

/** The untracked paths among these that git ignores. */
export async function ignoredPaths(repo: RepoRoot, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const input = paths.map((path) => `${path}\0`).join('');
  const result = await tryGit(repo, ['check-ignore', '-z', '--stdin'], { input });
  return result.stdout.toString().split('\0').filter(Boolean);
}

/** The tracked files among these whose state on disk git has been told to overlook: by a sparse checkout, or as unchanged. */
export async function skipWorktreeFiles(repo: RepoRoot, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const entries = await gitLines(repo, ['--literal-pathspecs', 'ls-files', '-z', '-v', '--', ...paths]);
  return entries.filter((entry) => /^[Sa-z]/.test(entry)).map((entry) => entry.slice(2));
}

/** The files under `roots` that HEAD has and the work tree lacks, each with its blob. */
export async function readUncommittedDeletions(repo: RepoRoot, roots: readonly string[]): Promise<Change[]> {
  const diff = ['--literal-pathspecs', 'diff-index', '-z', ...RAW_DIFF, '--diff-filter=D', 'HEAD'];
  return parseChanges(await gitLines(repo, [...diff, '--', ...roots]));
}
