import type { Project } from '../../core/project.ts';
import { linkRecords } from '../../gate/coverage.ts';
import { rangeScope } from '../../gate/scope.ts';
import { findUnreachable } from '../../git/commits.ts';
import { headSha, listOtherRefs } from '../../git/refs.ts';
import { pendingBranchMoves } from '../../git/repo.ts';
import { must, unique } from '../../system/collections.ts';
import { groupsOf, oldTipOf, type Rewrite } from './pairs.ts';
import type { Move } from './relink.ts';

/**
 * Skips the commits of a branch lower in the stack, which their fingerprints still find. If this branch relinked their records,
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
  const records = unique(moves.filter(({ sha }) => shared.has(sha)).map(({ cited }) => cited.record));
  if (records.length === 0) return moves;
  // A citation that the gate could no longer follow is relinked all the same.
  const scope = await rangeScope(project, must(await headSha(project)), must(groups[0]).next.parents);
  const links = await linkRecords(project, records, scope);
  const stillLeads = ({ cited, sha }: Move) =>
    links.some(
      (link) =>
        link.commit.sha === sha &&
        link.record === cited.record &&
        link.fingerprint?.sha === cited.fingerprint?.sha,
    );
  return moves.filter((move) => !(shared.has(move.sha) && stillLeads(move)));
}

/** Whether a branch goes on from the old tip. Its rebase drops its copies of these commits only if their diffs stay the same. */
export async function hasBranchAbove(project: Project, rewrite: Rewrite): Promise<boolean> {
  const tip = oldTipOf(project, rewrite);
  return (await listOtherRefs(project, `--contains=${tip}`, `--no-merged=${tip}`, 'refs/heads')).length > 0;
}
