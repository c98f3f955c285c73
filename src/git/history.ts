import { chunk, isDefined, must } from '../system/collections.ts';
import { readCommits, shasOf, unknownRevision } from './commits.ts';
import { mergedArgs } from './refs.ts';
import { asInput, gitLines, type RepoRoot, tryGit } from './run.ts';

/** False also for a commit that no longer exists. */
export async function isAncestor(repo: RepoRoot, sha: string, of: string): Promise<boolean> {
  return (await tryGit(repo, ['merge-base', '--is-ancestor', sha, of])).code === 0;
}

/** The branches and tags that have any of these commits, the most recently changed first. */
export function refsContaining(repo: RepoRoot, shas: readonly string[], most: number): Promise<string[]> {
  const list = ['for-each-ref', '--sort=-committerdate', `--count=${most}`, '--format=%(refname)'];
  const contains = shas.map((sha) => `--contains=${sha}`);
  return gitLines(repo, [...list, ...contains, 'refs/heads', 'refs/remotes', 'refs/tags']);
}

/** The files under `roots` at these refs that hold any of the texts. */
export async function findFilesHolding(
  repo: RepoRoot,
  texts: readonly string[],
  refs: readonly string[],
  roots: readonly string[],
): Promise<{ ref: string; path: string }[]> {
  if (refs.length === 0) return [];
  const grep = ['--literal-pathspecs', 'grep', '-l', '-z', '-F', '--no-color', '--no-recurse-submodules'];
  const result = await tryGit(repo, [...grep, '-f', '-', ...refs, '--', ...roots], { input: asInput(texts) });
  // A ref's name has no colon.
  const names = result.stdout.toString().matchAll(/([^:\0]+):([^\0]+)\0/g);
  return Array.from(names, ([, ref, path]) => ({ ref: must(ref), path: must(path) }));
}

/** Every commit that changed a file or folder, newest first. A file is followed across renames. */
export async function pathHistory(repo: RepoRoot, path: string, isFolder: boolean): Promise<string[]> {
  const flags = isFolder ? ['--no-merges'] : ['--no-merges', '--follow'];
  const commits = await readCommits(repo, { revs: ['HEAD'], flags, paths: [path || '.'], changes: false });
  return shasOf(commits);
}

/** The paths that `git diff <range>` would show. A renamed file counts under both names. */
export async function changedPaths(repo: RepoRoot, range: string): Promise<string[]> {
  const args = ['diff', '--name-only', '-z', '--no-renames', '--end-of-options', range, '--'];
  const result = await tryGit(repo, args);
  return result.code === 0 ? result.stdout.toString().split('\0').filter(Boolean) : unknownRevision(range);
}

/** The tags in HEAD's history, newest first, and one for each tagged commit. */
export async function releaseTags(repo: RepoRoot): Promise<string[]> {
  const log = ['log', '--no-show-signature', '--topo-order', '--ignore-missing'];
  const onlyTags = ['--simplify-by-decoration', '--decorate=short', '--decorate-refs=refs/tags/'];
  const lines = await gitLines(repo, [...log, ...onlyTags, '--format=%D', 'HEAD', '--']);
  return lines.map((names) => /tag: ([^\s,]+)/.exec(names)?.[1]).filter(isDefined);
}

export function filesAt(repo: RepoRoot, rev: string, folder: string): Promise<string[]> {
  return gitLines(repo, ['--literal-pathspecs', 'ls-tree', '-r', '-z', '--name-only', rev, '--', folder]);
}

/** Whether a tag was made since the file was added. Undefined if the file is not merged yet. */
export async function isReleased(repo: RepoRoot, path: string): Promise<boolean | undefined> {
  const args = ['--literal-pathspecs', 'rev-list', ...(await mergedArgs(repo)), '--', path];
  const added = (await gitLines(repo, args)).at(-1);
  if (!added) return undefined;
  return (await gitLines(repo, ['for-each-ref', '--count=1', '--contains', added, 'refs/tags'])).length > 0;
}

export type Rename = [from: string, to: string];

/** The renames in a walk of the history, oldest first. */
export async function readRenames(
  repo: RepoRoot,
  revs: readonly string[],
  flags: readonly string[] = [],
): Promise<Rename[]> {
  const log = ['log', '-z', '--no-show-signature', '--no-color', '--format=', '--reverse'];
  const onlyRenames = ['--find-renames', '--diff-filter=R', '--name-status'];
  const args = [...log, ...onlyRenames, '--ignore-missing', '--stdin', ...flags];
  const fields = await gitLines(repo, args, { input: asInput(revs) });
  return chunk(fields, 3).map(([, from, to]) => [must(from), must(to)]);
}

/** Whether any commit in the history of `revs` changed a path that the pathspec matches. */
export async function wasEverChanged(
  repo: RepoRoot,
  revs: readonly string[],
  pathspecs: readonly string[],
): Promise<boolean> {
  if (revs.length === 0) return false;
  const walk = ['--no-literal-pathspecs', 'rev-list', '--full-history', '--max-count=1'];
  return (await gitLines(repo, [...walk, ...revs, '--', ...pathspecs])).length > 0;
}
