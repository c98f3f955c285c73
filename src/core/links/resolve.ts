import {
  bySha,
  type Commit,
  findUnreachable,
  pathsOf,
  readCommits,
  readEach,
  shasOf,
} from '../../git/commits.ts';
import { containsDiff, readDiffs } from '../../git/diffs.ts';
import { only, unique } from '../../system/collections.ts';
import type { Project } from '../project.ts';
import type { LogRecord } from '../record.ts';
import { type Cited, citedBy, findObjects } from './cited.ts';
import { sinceAuthored, takeFingerprints } from './fingerprints.ts';
import { asMatch, candidateFinder, type How, type Matches, matchCited } from './match.ts';
import { couldBeSquash, findSquashes, readAddedShas } from './squash.ts';

export interface Resolution {
  cited: Cited;
  /** The commit in the history that the citation stands for; undefined if there is none, or no certain one. */
  sha: string | undefined;
  how: How | undefined;
  ambiguous: boolean;
  /** The cited commit, if it lingers in this clone though the history has lost it. */
  old: Commit | undefined;
}

interface ResolveOptions {
  /** Default: HEAD. */
  tips?: string[];
  /** Commits that are known to be in that history, which spares a walk back to them. */
  known?: readonly Commit[];
  /** The only commits to consider as squashes, when the caller has read them already. */
  squashes?: Map<Commit, Set<string>>;
}

/** Follows every citation of these records into the history, with a fixed number of git processes. */
export async function resolveRecords(
  project: Project,
  records: readonly LogRecord[],
  options: ResolveOptions = {},
): Promise<Resolution[]> {
  const { tips = ['HEAD'] } = options;
  const all = records.flatMap(citedBy);
  const objects = await findObjects(project, all);
  const known = new Set(options.known?.map(({ sha }) => sha));
  const unreachable = await findUnreachable(
    project,
    unique(objects.values()).filter((sha) => !known.has(sha)),
    tips,
  );
  const lost = all.filter((cited) => !objects.has(cited) || unreachable.has(objects.get(cited) ?? ''));
  const lingering = bySha(await readEach(project, [...unreachable]));
  const oldOf = (cited: Cited) => lingering.get(objects.get(cited) ?? '');
  // A record written by hand has no fingerprint, but while the old commit lingers one can be taken.
  const taken = await takeFingerprints(
    project,
    unique(lost.flatMap((cited) => (cited.fingerprint ? [] : (oldOf(cited) ?? [])))),
  );
  for (const cited of lost) cited.fingerprint ??= taken.get(objects.get(cited) ?? '');

  const matches = await matchInHistory(project, lost, tips);
  const unmatched = () => lost.filter((cited) => !asMatch(matches.get(cited)));
  const added = options.squashes ?? (await readSquashCandidates(project, unmatched(), tips));
  for (const [cited, commit] of findSquashes(unmatched(), added))
    matches.set(cited, { commit, how: 'squash' });
  const foldable = lost.filter((cited) => !matches.has(cited));
  const folded = await findFolded(project, unique(foldable.flatMap((cited) => oldOf(cited) ?? [])), tips);
  for (const cited of foldable) {
    const commit = folded.get(oldOf(cited)?.sha ?? '');
    if (commit) matches.set(cited, { commit, how: 'contents' });
  }

  const isLost = new Set(lost);
  return all.map((cited) => {
    const match = asMatch(matches.get(cited));
    const found = isLost.has(cited)
      ? { sha: match?.commit.sha, how: match?.how }
      : { sha: objects.get(cited), how: 'sha' as const };
    return { cited, ...found, ambiguous: matches.get(cited) === 'ambiguous', old: oldOf(cited) };
  });
}

async function matchInHistory(project: Project, lost: readonly Cited[], tips: string[]): Promise<Matches> {
  const fingerprints = lost.flatMap((cited) => cited.fingerprint ?? []);
  if (fingerprints.length === 0) return new Map();
  const since = sinceAuthored(fingerprints.map(({ time }) => ({ authorTime: time, committerTime: time })));
  const recent = await readCommits(project, { revs: tips, flags: ['--no-merges', since], changes: false });
  const candidates = unique(fingerprints.flatMap(candidateFinder(recent)));
  return matchCited(project, lost, await readEach(project, shasOf(candidates)), tips);
}

async function readSquashCandidates(project: Project, lost: readonly Cited[], tips: string[]) {
  if (lost.length === 0) return new Map();
  const paths = unique(
    lost.flatMap(({ record }) => project.formats.find((format) => format.owns(record.path))?.roots ?? []),
  );
  const commits = await readCommits(project, {
    revs: tips,
    flags: ['--no-merges', '--full-diff', '--reverse'],
    paths,
  });
  return readAddedShas(
    project,
    commits.filter((commit) => couldBeSquash(project, commit)),
  );
}

/** For old commits that were folded into another with no hook watching: the one new commit that holds all their lines. */
async function findFolded(
  project: Project,
  olds: readonly Commit[],
  tips: string[],
): Promise<Map<string, Commit>> {
  if (olds.length === 0) return new Map();
  const revs = [...tips, ...olds.map(({ sha }) => `^${sha}`)];
  const newer = await readCommits(project, { revs, flags: ['--no-merges', sinceAuthored(olds)] });
  const candidatesOf = (old: Commit) =>
    newer.filter(
      (commit) =>
        commit.changes.length >= old.changes.length &&
        old.changes.length > 0 &&
        isSubset(pathsOf(old), pathsOf(commit)),
    );
  const involved = unique(
    olds.flatMap((old) => (candidatesOf(old).length > 0 ? [old, ...candidatesOf(old)] : [])),
  );
  const diffs = await readDiffs(project, shasOf(involved));
  const hasWords = (old: Commit) =>
    [...(diffs.get(old.sha)?.values() ?? [])].some(({ added }) => added.some((line) => /\w/.test(line)));
  return new Map(
    olds.filter(hasWords).flatMap((old) => {
      const commit = only(
        candidatesOf(old).filter(({ sha }) => containsDiff(diffs.get(sha), diffs.get(old.sha))),
      );
      return commit ? [[old.sha, commit]] : [];
    }),
  );
}

function isSubset(some: string[], all: string[]): boolean {
  const known = new Set(all);
  return some.every((item) => known.has(item));
}
