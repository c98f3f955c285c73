import { asInput, git, type RepoRoot } from './run.ts';

// With no context lines, a change looks the same when a rebase alters only the code around it.
export const PATCH_FLAGS = [
  '--stdin',
  '--root',
  '-r',
  '-p',
  '-U0',
  '--full-index',
  '--no-renames',
  '--no-ext-diff',
];

export interface FileDiff {
  added: string[];
  removed: string[];
}

/** Keyed by a file's `diff --git` line, which is the same for one path in every commit. */
export type Diff = Map<string, FileDiff>;

/** The lines that each commit adds and removes, with one process. Given paths, files that git calls binary count too. */
export async function readDiffs(
  repo: RepoRoot,
  shas: readonly string[],
  paths: readonly string[] = [],
): Promise<Map<string, Diff>> {
  const diffs = new Map<string, Diff>();
  if (shas.length === 0) return diffs;
  const flags = paths.length > 0 ? [...PATCH_FLAGS, '--text'] : PATCH_FLAGS;
  const args = ['--literal-pathspecs', 'diff-tree', ...flags, '--', ...paths];
  const output = await git(repo, args, { input: asInput(shas) });
  let diff: Diff = new Map();
  let file: FileDiff = { added: [], removed: [] };
  let inHunk = false;
  // Dropping zero bytes makes UTF-16 readable enough to find SHAs in.
  for (const line of output.replaceAll('\0', '').split('\n')) {
    if (/^[0-9a-f]{40,64}$/.test(line)) {
      diff = new Map();
      diffs.set(line, diff);
    } else if (line.startsWith('diff --git ')) {
      [file, inHunk] = [{ added: [], removed: [] }, false];
      diff.set(line, file);
    } else if (line.startsWith('@@')) inHunk = true;
    else if (inHunk && line.startsWith('+')) file.added.push(line.slice(1));
    else if (inHunk && line.startsWith('-')) file.removed.push(line.slice(1));
  }
  return diffs;
}

/** Whether every line that `part` changes is changed by `whole` too, or was overwritten by one of `later`. */
export function containsDiff(
  whole: Diff | undefined,
  part: Diff | undefined,
  later: readonly (Diff | undefined)[] = [],
): boolean {
  if (!whole || !part) return false;
  return [...part].every(([key, { added, removed }]) => {
    const overwritten = later.flatMap((diff) => diff?.get(key)?.removed ?? []);
    const kept = new Set([...(whole.get(key)?.added ?? []), ...overwritten]);
    if (added.length > 0) return added.every((line) => kept.has(line));
    const gone = new Set(whole.get(key)?.removed);
    return whole.has(key) && removed.every((line) => gone.has(line));
  });
}
