import {
  bySha,
  type Commit,
  findUnreachable,
  pathsOf,
  readBySha,
  readCommits,
  shasOf,
} from '../../git/commits.ts';
import { containsDiff, readDiffs } from '../../git/diffs.ts';
import { isDefined, memoize, must, only, unique } from '../../system/collections.ts';
import type { Project } from '../project.ts';
import { formatOf } from '../project.ts';
import type { LogRecord } from '../record.ts';
import { type Cited, citedBy, findObjects } from './citations.ts';
import { sinceAuthored, takeFingerprints } from './fingerprints.ts';
import { findCandidates, type How, type Matches, matchCited } from './match.ts';
import { couldBeSquash, findSquashes, readAddedShas } from './squash.ts';

export interface Resolution {
  cited: Cited;
  /** The commit in the history that the citation stands for; undefined if there is none, or no certain one. */
  sha: string | undefined;
  how: How | undefined;
  ambiguous: boolean;
  /** The cited commit, if this clone still has it though the history has lost it. */
  old: Commit | undefined;
}

interface ResolveOptions {
  /** Default: HEAD. */
  tips?: string[];
  /** Commits that are known to be in that history, which spares a walk back to them. */
  known?: readonly Commit[];
  /** The only commits to consider as squashes, when the caller has read them already. */
  squashes?: Map<Commit, string[]>;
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
  const known = new Set(shasOf(options.known ?? []));
  const unreachable = await findUnreachable(
    project,
    unique(objects.values()).filter((sha) => !known.has(sha)),
    tips,
  );
  const oldCommits = bySha(await readBySha(project, [...unreachable]));
  const oldOf = (cited: Cited) => (objects.has(cited) ? oldCommits.get(must(objects.get(cited))) : undefined);
  const isLost = (cited: Cited) => !objects.has(cited) || oldOf(cited) !== undefined;
  const lost = all.filter(isLost);

  // A record written by hand has no fingerprint, but while this clone has the old commit one can be taken.
  const byHand = lost.filter((cited) => !cited.fingerprint && oldOf(cited));
  const taken = await takeFingerprints(project, unique(byHand.map(oldOf).filter(isDefined)));
  for (const cited of byHand) cited.fingerprint = taken.get(must(objects.get(cited)));

  const { found, ambiguous } = await matchInHistory(project, lost, tips);
  const unmatched = lost.filter((cited) => !found.has(cited));
  const added = options.squashes ?? (await readSquashCandidates(project, unmatched, tips));
  for (const [cited, commit] of findSquashes(unmatched, added)) found.set(cited, { commit, how: 'squash' });

  const foldable = lost.filter((cited) => !found.has(cited) && !ambiguous.has(cited) && oldOf(cited));
  const folded = await findFolded(project, unique(foldable.map(oldOf).filter(isDefined)), tips);
  for (const cited of foldable) {
    const commit = folded.get(must(oldOf(cited)));
    if (commit) found.set(cited, { commit, how: 'contents' });
  }

  return all.map((cited) => {
    if (!isLost(cited))
      return { cited, sha: objects.get(cited), how: 'sha', ambiguous: false, old: undefined };
    const match = found.get(cited);
    return {
      cited,
      sha: match?.commit.sha,
      how: match?.how,
      ambiguous: !match && ambiguous.has(cited),
      old: oldOf(cited),
    };
  });
}

async function matchInHistory(project: Project, lost: readonly Cited[], tips: string[]): Promise<Matches> {
  const times = lost.map(({ fingerprint }) => fingerprint?.time).filter(isDefined);
  if (times.length === 0) return { found: new Map(), ambiguous: new Set() };
  const since = sinceAuthored(times.map((time) => ({ authorTime: time, committerTime: time })));
  const walk = { revs: tips, flags: ['--no-merges', since], changes: false };
  const candidates = await readCommits(project, walk).then((recent) => shasOf(findCandidates(lost, recent)));
  return matchCited(project, lost, await readBySha(project, candidates), []);
}

async function readSquashCandidates(project: Project, lost: readonly Cited[], tips: string[]) {
  if (lost.length === 0) return new Map();
  const paths = unique(lost.flatMap(({ record }) => formatOf(project, record.path)?.roots ?? []));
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

/** For old commits that were folded into another while no hook ran: the one new commit that holds all their lines. */
async function findFolded(
  project: Project,
  olds: readonly Commit[],
  tips: string[],
): Promise<Map<Commit, Commit>> {
  const folded = new Map<Commit, Commit>();
  if (olds.length === 0) return folded;
  const revs = [...tips, ...olds.map(({ sha }) => `^${sha}`)];
  const newer = await readCommits(project, { revs, flags: ['--no-merges', sinceAuthored(olds)] });
  const pathsIn = memoize((commit: Commit) => new Set(pathsOf(commit)));
  const candidatesOf = memoize((old: Commit) =>
    newer.filter((commit) => old.changes.every(({ path }) => pathsIn(commit).has(path))),
  );
  const suspects = olds.filter((old) => old.changes.length > 0 && candidatesOf(old).length > 0);
  const diffs = await readDiffs(project, unique(shasOf([...suspects, ...suspects.flatMap(candidatesOf)])));
  for (const old of suspects) {
    const diff = diffs.get(old.sha);
    const hasWords = [...(diff?.values() ?? [])].some(({ added }) => added.some((line) => /\w/.test(line)));
    const commit =
      hasWords && only(candidatesOf(old).filter(({ sha }) => containsDiff(diffs.get(sha), diff)));
    if (commit) folded.set(old, commit);
  }
  return folded;
}
