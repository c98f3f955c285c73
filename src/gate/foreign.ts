import { timeAndSubject } from '../core/links/fingerprints.ts';
import type { Project } from '../core/project.ts';
import { type Commit, readCommits, shasOf, shortSha } from '../git/commits.ts';
import { readFetches, readLocalReflogs } from '../git/fetches.ts';
import { isNewCommit } from '../git/head-reflog.ts';
import { resolveCommits } from '../git/objects.ts';
import type { ReflogEntry } from '../git/refs.ts';
import { isDefined, unique } from '../system/collections.ts';
import { nameMatcher } from '../system/paths.ts';
import { findCopies } from './copies.ts';
import { reachedFrom, type Scope } from './scope.ts';
import { findSubtrees, subtreeSource } from './subtrees.ts';
import { findDefaults, findUnrelated, isDefaultTarget } from './unrelated.ts';
import type { Verdict } from './verdict.ts';

/** The reflog entries of the commands that make a commit, as opposed to moving to one. */
const MAKES_COMMIT =
  /^(?:commit|am|revert|cherry-pick(?!: fast-forward))\b|^(?:rebase|pull)\b.*? \((?:pick|reword|edit|squash|fixup|continue)\): /;

/** The commits that the person pushing need not explain, each with the reason. If the verdict is ok, only copies are looked for. */
export async function findForeign(
  project: Project,
  { scope, ok }: Pick<Verdict, 'scope' | 'ok'>,
): Promise<Map<Commit, string>> {
  const reasons = new Map<Commit, string>();
  const give = (commits: readonly Commit[], reason: string) => {
    for (const commit of commits) if (!reasons.has(commit)) reasons.set(commit, reason);
  };
  let fetched: Commit[] = [];
  if (!ok) {
    const [reflog, defaults, subtrees] = await Promise.all([
      readLocalReflogs(project.repo),
      findDefaults(project),
      findSubtrees(project, scope.commits),
    ]);
    const own = madeHere(reflog);
    const brought = [...subtrees.values()]
      .flat()
      .filter((commit) => !own.has(commit.sha) && !own.has(subtreeSource(commit) ?? commit.sha));
    give([...subtrees.keys(), ...brought], 'brought in by git subtree');
    give(await findOnUnrelatedTips(project, scope, defaults), 'shares no history with the default branch');
    // In CI every commit was fetched, so having been fetched exempts none.
    if (!scope.hasBase) fetched = await findFetched(project, reflog, defaults);
    const shas = new Set(shasOf(fetched));
    give(
      scope.commits.filter(({ sha }) => shas.has(sha)),
      'came from a remote',
    );
  }
  for (const [copy, { sha }] of await findCopies(project, scope, fetched))
    give([copy], `a copy of ${shortSha(sha)}`);
  return reasons;
}

/** The commits that this clone saw being made. */
function madeHere(reflog: readonly ReflogEntry[]): Set<string> {
  return new Set(shasOf(reflog.filter(({ action }) => MAKES_COMMIT.test(action))));
}

export async function readMadeHere(project: Project): Promise<Set<string>> {
  return madeHere(await readLocalReflogs(project.repo));
}

/** The commits that go only to branches which share no history with the default one. */
async function findOnUnrelatedTips(
  project: Project,
  { tips, commits }: Scope,
  defaults: string[],
): Promise<Commit[]> {
  const aside = tips.filter(({ target }) => target && !isDefaultTarget(target, defaults));
  // A project's first push may bring the default branch along with the unrelated one.
  const landing = shasOf(tips.filter((tip) => !aside.includes(tip)));
  const unrelated = await findUnrelated(project, shasOf(aside), defaults.length > 0 ? defaults : landing);
  const gated = tips.filter((tip) => !aside.includes(tip) || !unrelated.has(tip.sha));
  const judged = new Set(reachedFrom(shasOf(gated), commits));
  return commits.filter((commit) => !judged.has(commit));
}

/**
 * The commits that arrived by a fetch or with the clone, and that no tracking branch has. Those that one has are either
 * published, or on a branch that is not gated.
 */
async function findFetched(
  project: Project,
  reflog: readonly ReflogEntry[],
  defaults: string[],
): Promise<Commit[]> {
  const fetches = await readFetches(project.repo, reflog);
  const revs = unique(fetches.map(({ rev }) => rev));
  const commits = await readCommits(project, {
    revs,
    flags: ['--topo-order', '--not', '--remotes'],
    changes: false,
  });
  if (commits.length === 0) return [];
  const [shas, unrelated] = await Promise.all([
    resolveCommits(project, revs),
    findUnrelated(project, revs, defaults),
  ]);
  const tipsOf = (some: typeof fetches) => some.map(({ rev }) => shas.get(rev)).filter(isDefined);

  // A commit does not become exempt by being fetched from a branch that is not gated, or by being pushed to one.
  const isIgnored = nameMatcher(project.config.gate.ignoreBranches);
  const isUngated = ({ rev, branches, isFromRemote }: (typeof fetches)[number]) =>
    branches.some(isIgnored) || (isFromRemote && unrelated.has(shas.get(rev) ?? rev));
  const ungated = new Set(tipsOf(fetches.filter(isUngated)));
  const tips = tipsOf(fetches).filter((sha) => !ungated.has(sha));
  // One's own commits can be fetched back from anywhere. They count only from a gated branch of a remote.
  const pushed = tipsOf(
    fetches.filter((fetch) => fetch.isFromRemote && fetch.isBranchTip && !isUngated(fetch)),
  );
  const own = madeHere(reflog);
  // Time and subject survive the rewrites that leave no entry for each commit.
  const begun = new Set(reflog.filter(isNewCommit).map(timeAndSubject));
  const isMadeHere = (commit: Commit) => own.has(commit.sha) || begun.has(timeAndSubject(commit));
  return unique([
    ...reachedFrom(pushed, commits),
    ...reachedFrom(tips, commits).filter((commit) => !isMadeHere(commit)),
  ]);
}
