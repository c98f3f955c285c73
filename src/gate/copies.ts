import { posix } from 'node:path';
import { readPatches, sinceAuthored, timeAndSubject } from '../core/links/fingerprints.ts';
import type { Project } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { findUnreachable, pathsOf, readBySha, readCommits, shasOf } from '../git/commits.ts';
import { readDiffs } from '../git/diffs.ts';
import { groupBy, only, unique } from '../system/collections.ts';
import type { Scope } from './scope.ts';
import { findDefaults, findUnrelated } from './unrelated.ts';

/** How many new lines resolving a conflict may bring, in a commit that had fewer. */
const CONFLICT_LINES = 10;
/** Stops git from falling back on HEAD when there are no remote branches. */
const NO_COMMIT = '0'.repeat(40);

/** The commits that are a rebase or cherry-pick of one that a remote has or that was `fetched`, each with its original. */
export async function findCopies(
  project: Project,
  scope: Scope,
  fetched: readonly Commit[] = [],
): Promise<Map<Commit, Commit>> {
  const copies = new Map<Commit, Commit>();
  const candidates = await findPossibleOriginals(project, scope, fetched);
  if (candidates.size === 0) return copies;
  const [commits, originals] = [shasOf(candidates.keys()), unique(shasOf([...candidates.values()].flat()))];
  const [patches, notAncestors] = await Promise.all([
    readPatches(project, [...commits, ...originals]),
    findUnreachable(project, originals, commits),
  ]);
  for (const [commit, own] of candidates) {
    const original = own.find(({ sha }) => patches.get(sha) === patches.get(commit.sha));
    if (original) copies.set(commit, original);
  }

  // A conflict changes the patch. So does an amend, which is new work, but an amend keeps the parent.
  const taken = new Set(copies.values());
  const unmatched = [...candidates.keys()].filter((commit) => !copies.has(commit));
  const reworked = new Map<Commit, Commit>();
  for (const alike of groupBy(unmatched, timeAndSubject).values()) {
    // Of two commits with the same time and subject, either could be the copy.
    const commit = only(alike);
    if (!commit) continue;
    const original = candidates
      .get(commit)
      ?.find(
        (each) =>
          each.subject === commit.subject &&
          each.parents[0] !== commit.parents[0] &&
          notAncestors.has(each.sha) &&
          !taken.has(each),
      );
    if (original) reworked.set(commit, original);
  }
  const diffs = await readDiffs(project, shasOf([...reworked].flat()));
  const addedBy = ({ sha }: Commit) => [...(diffs.get(sha)?.values() ?? [])].flatMap(({ added }) => added);
  for (const [commit, original] of reworked) {
    const old = new Set(addedBy(original));
    // Resolving a conflict rewrites lines. Adding more than the original had is new work.
    if (addedBy(commit).filter((line) => !old.has(line)).length <= Math.max(CONFLICT_LINES, old.size))
      copies.set(commit, original);
  }
  return copies;
}

/** For each commit that has any: the published commits with its author, its author time and all of its files. */
async function findPossibleOriginals(
  project: Project,
  scope: Scope,
  fetched: readonly Commit[],
): Promise<Map<Commit, Commit[]>> {
  const commits = scope.commits
    .filter(({ parents, changes }) => parents.length < 2 && changes.length > 0)
    .reverse();
  if (commits.length === 0) return new Map();
  const flags = ['--no-merges', sinceAuthored(commits), ...scope.originals];
  const published = await readCommits(project, { revs: [NO_COMMIT], flags, changes: false });
  const authorship = ({ authorTime, authorEmail }: Commit) => `${authorTime} ${authorEmail}`;
  const [wanted, judged] = [new Set(commits.map(authorship)), new Set(shasOf(scope.commits))];
  const alike = (some: readonly Commit[]) =>
    shasOf(some.filter((commit) => wanted.has(authorship(commit)) && !judged.has(commit.sha)));
  const pushed = alike(published);
  // An unrelated branch was never gated, so a copy of its work is still to be explained.
  const ungated =
    pushed.length > 0 ? await findUnrelated(project, pushed, await findDefaults(project)) : undefined;
  const originals = [...pushed.filter((sha) => !ungated?.has(sha)), ...alike(fetched)];
  const byAuthorship = groupBy(await readBySha(project, originals), authorship);
  const candidates = new Map<Commit, Commit[]>();
  for (const commit of commits) {
    const own = byAuthorship.get(authorship(commit))?.filter((original) => hasOnlyFilesOf(commit, original));
    if (own?.length) candidates.set(commit, own);
  }
  return candidates;
}

/** By name alone, since the new base may have moved a file. */
function hasOnlyFilesOf(copy: Commit, original: Commit): boolean {
  const names = new Set(pathsOf(original).map((path) => posix.basename(path)));
  return pathsOf(copy).every((path) => names.has(posix.basename(path)));
}
