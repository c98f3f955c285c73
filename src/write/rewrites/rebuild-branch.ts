import type { Project } from '../../core/project.ts';
import { type Commit, readBySha, readCommits, shasOf } from '../../git/commits.ts';
import { type CommitToRebuild, rebuildCommits } from '../../git/rebuild.ts';
import { listOtherRefs, mergedArgs } from '../../git/refs.ts';
import { pendingBranchMoves } from '../../git/repo.ts';
import { must } from '../../system/collections.ts';
import { failingAs } from '../../system/errors.ts';
import type { Pair, Rewrite } from './pairs.ts';

const MAX_DEPTH = 500;

/** The commits of this branch that are not merged, along first parents and oldest first. */
export async function readUnmerged(project: Project): Promise<Commit[]> {
  const flags = ['--first-parent', `--max-count=${MAX_DEPTH}`, '--not', ...(await mergedArgs(project))];
  return (await readCommits(project, { revs: ['HEAD'], flags })).reverse();
}

/**
 * A branch that has one of these commits, and would be left behind if they were recreated.
 * One that has a commit which the user has just replaced is left behind already.
 */
export async function findSharingBranch(
  project: Project,
  commits: readonly Commit[],
  replaced: readonly Commit[],
): Promise<string | undefined> {
  const shas = shasOf(commits);
  const pending = pendingBranchMoves(project.repo).find(({ sha }) => shas.includes(sha));
  const parents = new Set(shasOf(replaced));
  const oldest = replaced.filter((commit) => !parents.has(commit.parents[0] ?? ''));
  const filters = [`--contains=${shas[0]}`, ...oldest.map(({ sha }) => `--no-contains=${sha}`)];
  const ref = pending?.ref ?? (await listOtherRefs(project, ...filters, 'refs/remotes', 'refs/heads'))[0];
  return ref?.replace(/^refs\/\w+\//, '');
}

/** loghooks cannot recreate a merge commit, so it cannot rewrite the commits beneath one. */
export function findMerge(toRebuild: readonly Commit[]): Commit | undefined {
  return toRebuild.find(({ parents }) => parents.length > 1);
}

/** Recreates the last commits of the branch. Returns each with what replaced it. */
export async function rebuildBranch(
  project: Project,
  commits: readonly CommitToRebuild[],
  { reflog, remedy }: { reflog: string; remedy: string },
): Promise<Pair[]> {
  const shas = await failingAs(
    'the commits could not be rewritten, so they are as git left them',
    remedy,
    rebuildCommits(project.repo, commits, reflog),
  );
  const rebuilt = await readBySha(project, shas);
  return commits.map(({ commit }, index) => ({ old: commit, next: must(rebuilt[index]) }));
}

/** Combines git's rewrite and the rebuild that followed it into one rewrite. */
export function followRebuild(rewrite: Rewrite, rebuilt: readonly Pair[]): Rewrite {
  const successors = new Map(rebuilt.map(({ old, next }) => [old.sha, next]));
  const rewritten = new Set(rewrite.pairs.map(({ next }) => next.sha));
  const followed = rewrite.pairs.map(({ old, next }) => ({ old, next: successors.get(next.sha) ?? next }));
  const pairs = [...rebuilt.filter(({ old }) => !rewritten.has(old.sha)), ...followed];
  return { ...rewrite, pairs, reported: [...rebuilt, ...rewrite.reported] };
}
