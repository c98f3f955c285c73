import { matchCited } from '../../core/links/match.ts';
import type { Project } from '../../core/project.ts';
import { findUnreachable } from '../../git/commits.ts';
import { listOtherRefs } from '../../git/refs.ts';
import { pendingBranchMoves } from '../../git/repo.ts';
import { must } from '../../system/collections.ts';
import { groupsOf, oldTipOf, type Rewrite } from './pairs.ts';
import type { Move } from './relink.ts';

/**
 * Leaves the commits of a branch lower in the stack to their fingerprints. If this branch relinked their records,
 * it would conflict with that branch doing the same.
 */
export async function withoutLowerBranches(
  project: Project,
  rewrite: Rewrite,
  moves: Move[],
): Promise<Move[]> {
  if (moves.length === 0 || rewrite.pairs.length === 0) return moves;
  const lower = await listOtherRefs(project, `--no-contains=${oldTipOf(project, rewrite)}`, 'refs/heads');
  const refs = [...lower, ...pendingBranchMoves(project.repo).map(({ ref }) => ref)];
  if (refs.length === 0) return moves;
  const own = await findUnreachable(
    project,
    rewrite.pairs.map(({ old }) => old.sha),
    refs,
  );
  const groups = groupsOf(rewrite);
  const shared = new Set(
    groups.filter(({ olds }) => !own.has(must(olds[0]).sha)).map(({ next }) => next.sha),
  );
  const cited = moves.filter(({ sha }) => shared.has(sha)).map((move) => move.cited);
  if (cited.length === 0) return moves;
  const pool = groups.map(({ next }) => next).reverse();
  const { found } = await matchCited(project, cited, pool, [must(pool[0]).sha]);
  return moves.filter((move) => found.get(move.cited)?.commit.sha !== move.sha);
}

/** Whether a branch goes on from the old tip. Its rebase drops its copies of these commits only if their diffs stay the same. */
export async function hasBranchAbove(project: Project, rewrite: Rewrite): Promise<boolean> {
  const tip = oldTipOf(project, rewrite);
  return (await listOtherRefs(project, `--contains=${tip}`, `--no-merged=${tip}`, 'refs/heads')).length > 0;
}
