import type { Project } from '../core/project.ts';
import { bySha, type Change, type Commit, shasOf } from '../git/commits.ts';
import { readGraph, readMergeChanges } from '../git/graph.ts';
import { must, uniqueBy } from '../system/collections.ts';
import { reachedFrom } from './scope.ts';

/**
 * The merges that put another project into a folder, each with the commits that it brings. They are recognised by what they
 * do: `git subtree pull` leaves no trailer, and anyone can type one.
 */
export async function findSubtrees(
  project: Project,
  commits: readonly Commit[],
): Promise<Map<Commit, Commit[]>> {
  const listed = bySha(commits);
  const merges = commits.filter((merge) => {
    const side = merge.parents.length === 2 && listed.get(must(merge.parents[1]));
    // A moved file differs from both parents, which is rare in other merges. One that moves none has git subtree's message.
    return (
      side &&
      (merge.changes.length > 0 ||
        isMarked(merge, side) ||
        merge.subject.startsWith(`Merge commit '${side.sha}'`))
    );
  });
  const changes = await readMergeChanges(project, merges);
  const subtrees = new Map<Commit, Commit[]>();
  for (const merge of merges) {
    const changed = must(changes.get(merge.sha));
    const side = reachedFrom(must(merge.parents[1]), commits);
    // `git subtree split --rejoin` changes nothing, and brings copies of the project's own commits.
    const rejoins = changed.length === 0 && isMarked(merge, must(side[0]));
    if (rejoins || movesIntoFolder(changed, side)) subtrees.set(merge, side);
  }

  // A branch of this very project is no other project, wherever its files are put.
  const graph = await readGraph(project, shasOf(subtrees.keys()));
  return new Map([...subtrees].filter(([merge]) => !joinsOwnBranch(graph, merge)));
}

/** The commit that `git subtree` added or squashed. */
export function subtreeSource({ message }: Commit): string | undefined {
  return /^git-subtree-split: ([0-9a-f]+)$/m.exec(message)?.[1];
}

function isMarked(merge: Commit, side: Commit): boolean {
  return (subtreeSource(merge) ?? subtreeSource(side)) !== undefined;
}

/** Whether the files of one side arrive beneath a folder, and none at the path that the side has it at. */
function movesIntoFolder(changed: readonly Change[], side: readonly Commit[]): boolean {
  const newest = uniqueBy(
    side.flatMap(({ changes }) => changes),
    ({ path }) => path,
  );
  const blobs = new Map(newest.map(({ path, blob }) => [path, blob]));
  const isMoved = ({ path }: Change) =>
    [...path.matchAll(/\//g)].some(({ index }) => blobs.has(path.slice(index + 1)));
  return changed.some(isMoved) && !changed.some(({ path, blob }) => blob && blobs.get(path) === blob);
}

/** Whether the merged side's history holds the first commit of the side that it is merged into. */
function joinsOwnBranch(graph: ReadonlyMap<string, string[]>, { sha: merge, parents }: Commit): boolean {
  let root = merge;
  for (let next = graph.get(root)?.[0]; next; next = graph.get(root)?.[0]) root = next;
  const behind = new Set(parents.slice(1));
  for (const sha of behind) for (const parent of graph.get(sha) ?? []) behind.add(parent);
  return behind.has(root);
}
