import { readPatches, sinceAuthored, timeAndSubject } from '../core/links/fingerprints.ts';
import type { Project } from '../core/project.ts';
import { type Commit, findUnreachable, pathsOf, readCommits, readEach, shasOf } from '../git/commits.ts';
import { readDiffs } from '../git/diffs.ts';
import { groupBy, unique } from '../system/collections.ts';
import type { Scope } from './scope.ts';

/** The commits that are a rebase or cherry-pick of one that a remote has, each with its original. */
export async function findCopies(
  project: Project,
  commits: readonly Commit[],
  scope: Scope,
): Promise<Map<Commit, Commit>> {
  const copies = new Map<Commit, Commit>();
  if (commits.length === 0) return copies;
  const published = await readCommits(project, {
    flags: ['--no-merges', sinceAuthored(commits), ...scope.originals],
    changes: false,
    revs: [NO_COMMIT],
  });
  const authorship = ({ authorTime, authorEmail }: Commit) => `${authorTime} ${authorEmail}`;
  const wanted = new Set(commits.map(authorship));
  const judged = new Set(shasOf(scope.commits));
  const alike = published.filter((commit) => wanted.has(authorship(commit)) && !judged.has(commit.sha));
  if (alike.length === 0) return copies;
  const originals = groupBy(await readEach(project, shasOf(alike)), authorship);
  const rivalsOf = (commit: Commit) =>
    (originals.get(authorship(commit)) ?? []).filter((original) => hasOnlyFilesOf(commit, original));
  const suspects = commits.filter((commit) => rivalsOf(commit).length > 0);
  const rivals = unique(suspects.flatMap(rivalsOf)).map(({ sha }) => sha);
  const [patches, elsewhere] = await Promise.all([
    readPatches(project, [...suspects.map(({ sha }) => sha), ...rivals]),
    findUnreachable(project, rivals, shasOf(suspects)),
  ]);
  for (const commit of suspects) {
    const original = rivalsOf(commit).find(({ sha }) => patches.get(sha) === patches.get(commit.sha));
    if (original) copies.set(commit, original);
  }
  // A conflict changes the patch. So does an amend, but that keeps the parent; and a twin follows its namesake.
  const taken = new Set(copies.values());
  const namesakes = groupBy(
    suspects.filter((commit) => !copies.has(commit)),
    timeAndSubject,
  );
  const reworked = new Map<Commit, Commit>();
  for (const [commit, ...twins] of namesakes.values()) {
    if (!commit || twins.length > 0) continue;
    const original = rivalsOf(commit).find(
      (each) =>
        each.subject === commit.subject &&
        each.parents[0] !== commit.parents[0] &&
        elsewhere.has(each.sha) &&
        !taken.has(each),
    );
    if (original) reworked.set(commit, original);
  }
  const diffs = await readDiffs(
    project,
    [...reworked].flat().map(({ sha }) => sha),
  );
  const addedBy = ({ sha }: Commit) => [...(diffs.get(sha)?.values() ?? [])].flatMap(({ added }) => added);
  for (const [commit, original] of reworked) {
    const old = new Set(addedBy(original));
    // Resolving a conflict rewrites lines. Adding more than the original had is new work.
    if (addedBy(commit).filter((line) => !old.has(line)).length <= Math.max(CONFLICT_LINES, old.size))
      copies.set(commit, original);
  }
  return copies;
}

const CONFLICT_LINES = 10;

/** Stops git from falling back on HEAD when there are no remote branches. */
const NO_COMMIT = '0'.repeat(40);

function hasOnlyFilesOf(copy: Commit, original: Commit): boolean {
  // By name alone, since the new base may have moved a file.
  const nameOf = (path: string) => path.slice(path.lastIndexOf('/') + 1);
  const names = new Set(pathsOf(original).map(nameOf));
  return pathsOf(copy).every((path) => names.has(nameOf(path)));
}
