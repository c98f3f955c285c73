import { must } from '../system/collections.ts';
import { type Change, type Commit, parseChange, parseChanges, RAW_DIFF } from './commits.ts';
import { asInput, gitLines, type RepoRoot } from './run.ts';

/** The parents of each commit in a walk, with no child before its parent. Unknown revisions are skipped. */
export async function readGraph(
  repo: RepoRoot,
  revs: readonly string[],
  not: readonly string[] = [],
): Promise<Map<string, string[]>> {
  const nodes = await readNodes(repo, revs, ['--reverse', '--not', ...not, '--']);
  return new Map(nodes.map(([sha, ...parents]) => [sha, parents]));
}

/** What each merge changes against its first parent, with one process. */
export async function readMergeChanges(
  repo: RepoRoot,
  merges: readonly Commit[],
): Promise<Map<string, Change[]>> {
  const changes = new Map(merges.map(({ sha }): [string, Change[]] => [sha, []]));
  if (merges.length === 0) return changes;
  const input = asInput(merges.map(({ sha, parents }) => `${sha} ${parents[0]}`));
  const fields = await gitLines(repo, ['diff-tree', '--stdin', '-r', '-z', ...RAW_DIFF], { input });
  let current: Change[] | undefined;
  for (let at = 0; at < fields.length; at++) {
    const field = must(fields[at]);
    if (field.startsWith(':')) current?.push(parseChange(field, must(fields[++at])));
    else current = changes.get(field);
  }
  return changes;
}

/** What differs between two commits. */
export async function readChanges(repo: RepoRoot, from: string, to: string): Promise<Change[]> {
  return parseChanges(await gitLines(repo, ['diff-tree', '-r', '-z', ...RAW_DIFF, from, to, '--']));
}

/** A commit with its parents. */
export type Node = [sha: string, ...parents: string[]];

/**
 * The history of `tip`, with no parent before its child. Given a path, it has only the commits that changed that path, and
 * each one's parents are the nearest such commits.
 */
export function readAncestry(
  repo: RepoRoot,
  tip: string,
  { path, flags = [] }: { path?: string; flags?: string[] },
): Promise<Node[]> {
  return readNodes(repo, [tip], [...flags, '--', ...(path ? [path] : [])]);
}

async function readNodes(repo: RepoRoot, revs: readonly string[], args: readonly string[]): Promise<Node[]> {
  if (revs.length === 0) return [];
  const walk = ['--literal-pathspecs', '--no-replace-objects', 'rev-list', '--parents', '--topo-order'];
  const lines = await gitLines(repo, [...walk, '--ignore-missing', '--stdin', ...args], {
    input: asInput(revs),
  });
  return lines.map((line) => line.split(' ') as Node);
}
