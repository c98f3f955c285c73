import { parsePatch, splitByCommit } from './patch-text.ts';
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

/** By each file's `header`. */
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
  // Dropping zero bytes makes UTF-16 readable enough to find SHAs in.
  for (const [sha, patch] of splitByCommit(output.replaceAll('\0', ''))) {
    const diff: Diff = new Map();
    for (const { header, hunks } of parsePatch(patch))
      diff.set(header, {
        added: hunks.flatMap(({ added }) => added),
        removed: hunks.flatMap(({ removed }) => removed),
      });
    diffs.set(sha, diff);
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
