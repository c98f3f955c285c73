// A cherry-pick copies a commit, and leaves the log commit that follows it on the other branch.
import { sinceAuthored } from '../../core/links/fingerprints.ts';
import { logRoots, type Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { type Commit, readBySha, readCommits, shasOf, shortSha } from '../../git/commits.ts';
import { type Diff, readDiffs } from '../../git/diffs.ts';
import { findFilesHolding, refsContaining } from '../../git/history.ts';
import { groupBy, must, unique, uniqueBy } from '../../system/collections.ts';
import { readStoredFiles, type Stored } from './pruned.ts';

const PICKED_FROM = /^\(cherry picked from commit ([0-9a-f]{40,64})\)/gm;
const MOST_REFS = 10;

export interface Backport {
  copy: Commit;
  /** The SHA of the commit that it was picked from, which this clone may lack. */
  original: string;
}

/** The commits that these are copies of: by the line that `cherry-pick -x` adds, or by their author, time and changes. */
export async function findBackports(
  project: Project,
  commits: readonly Commit[],
  records: readonly LogRecord[],
): Promise<Backport[]> {
  if (commits.length === 0) return [];
  const named = commits.flatMap((copy) =>
    Array.from(copy.message.matchAll(PICKED_FROM), ([, original]) => ({ copy, original: must(original) })),
  );
  const byTime = groupBy(commits, ({ authorTime }) => authorTime);
  const own = new Set(shasOf(commits));
  const cited = records
    .flatMap(({ fingerprints }) => fingerprints)
    .filter(({ sha, time }) => byTime.has(time) && !own.has(sha));
  const flags = ['--no-merges', sinceAuthored(commits), '--branches', '--remotes', '--tags'];
  const others = await Promise.all([
    readCommits(project, { revs: ['^HEAD'], flags, changes: false }),
    readBySha(project, unique(shasOf(cited)), false),
  ]);
  const pairs = others
    .flat()
    .flatMap((other) =>
      (byTime.get(other.authorTime) ?? [])
        .filter((copy) => !own.has(other.sha) && copy.authorEmail === other.authorEmail)
        .map((copy) => ({ copy, other })),
    );
  const diffs = await readDiffs(project, unique(pairs.flatMap(({ copy, other }) => [copy.sha, other.sha])));
  const alike = pairs.filter(({ copy, other }) => {
    const [ours, theirs] = [changedLines(diffs.get(copy.sha)), changedLines(diffs.get(other.sha))];
    const shared = [...ours].filter((line) => theirs.has(line)).length;
    // A conflict changes some of the lines, and a backport may get a new subject, but both at once leave too little.
    return (
      shared > 0 && (copy.subject.includes(other.subject) || shared === Math.max(ours.size, theirs.size))
    );
  });
  const all = [...named, ...alike.map(({ copy, other }) => ({ copy, original: other.sha }))];
  return uniqueBy(all, ({ copy, original }) => `${copy.sha} ${original}`);
}

/** The records that may cite these commits, on the branches that have the commits. */
export async function readRecordsBeside(project: Project, originals: readonly Commit[]): Promise<Stored[]> {
  if (originals.length === 0) return [];
  const refs = await refsContaining(project, shasOf(originals), MOST_REFS);
  const marks = originals.flatMap(({ sha, authorTime }) => [shortSha(sha), `time=${authorTime} `]);
  const files = uniqueBy(await findFilesHolding(project, marks, refs, logRoots(project)), ({ path }) => path);
  const records = await readStoredFiles(
    project,
    files.map(({ ref, path }) => ({ path, blob: `${ref}:${path}` })),
  );
  return files.flatMap(({ ref }, at) =>
    must(records[at]).map((record) => ({ record, revision: ref.replace(/^refs\/\w+\//, '') })),
  );
}

function changedLines(diff: Diff | undefined): Set<string> {
  const lines = [...(diff?.values() ?? [])].flatMap(({ added, removed }) => [
    ...added.map((line) => `+${line.trim()}`),
    ...removed.map((line) => `-${line.trim()}`),
  ]);
  return new Set(lines.filter((line) => /\w/.test(line)));
}
