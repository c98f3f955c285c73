import { must } from '../system/collections.ts';
import { type Change, type Commit, fieldPairs, parseChange, RAW_DIFF } from './commits.ts';
import { asInput, gitLines, type RepoRoot } from './run.ts';

/** The parents of each commit in a walk, with no child before its parent. Unknown revisions are skipped. */
export async function readGraph(
  repo: RepoRoot,
  revs: readonly string[],
  not: readonly string[] = [],
): Promise<Map<string, string[]>> {
  if (revs.length === 0) return new Map();
  const walk = ['--no-replace-objects', 'rev-list', '--parents', '--topo-order', '--reverse'];
  const args = [...walk, '--ignore-missing', '--stdin', '--not', ...not, '--'];
  const lines = (await gitLines(repo, args, { input: asInput(revs) })).map((line) => line.split(' '));
  return new Map(lines.map(([sha, ...parents]) => [must(sha), parents]));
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
  const fields = await gitLines(repo, ['diff-tree', '-r', '-z', ...RAW_DIFF, from, to, '--']);
  return [...fieldPairs(fields)].map(([meta, path]) => parseChange(meta, path));
}
