import { citedBy, fullestSha } from '../../core/links/citations.ts';
import { resolveRecords } from '../../core/links/resolve.ts';
import { loadVersions, parseLog, readLocalLogs, readLogFile, readUncommittedLogs } from '../../core/logs.ts';
import { formatOf, logRoots, type Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { pathsOf } from '../../git/commits.ts';
import { readGitFile } from '../../git/repo.ts';
import { unique } from '../../system/collections.ts';
import { keepTruePairs, type Pair } from './pairs.ts';
import { applyMoves, describeLost, type Move, movesOf } from './relink.ts';

/** Relinks the records that a rewrite concerns. Those are among its own commits or not committed yet, since a record follows what it cites. */
export async function relinkAfter(
  project: Project,
  kind: 'amend' | 'rebase',
  pairs: readonly Pair[],
  alsoPaths: string[] = [],
): Promise<string[]> {
  const uncommitted = await readUncommittedLogs(project);
  const paths = unique([
    ...pairs.flatMap(({ old, next }) => [...pathsOf(old), ...pathsOf(next)]),
    ...alsoPaths,
  ]);
  const sources = paths
    .filter((path) => !uncommitted.some((source) => source.path === path))
    .flatMap((path) => readLogFile(project, path) ?? []);
  const records = [...sources, ...uncommitted].flatMap((source) => parseLog(source).records);
  const earliest = pairs.reduce((time, { old }) => Math.min(time, old.authorTime), Date.now() / 1000);
  const local = (await readLocalLogs(project, earliest)).flatMap((source) => parseLog(source).records);
  if (records.length + local.length === 0) return [];
  const trusted = kind === 'rebase' ? await keepTruePairs(project, pairs) : pairs;
  const moves = await followPairs(project, [...records, ...local], trusted);
  const commit = project.config.relink === 'commit';
  if (kind === 'amend') return applyMoves(project, moves, commit);
  // What git did not pair was dropped, or is upstream already, or was rewritten earlier with no hook watching.
  const moved = new Set(moves.map(({ cited }) => cited.sha));
  const written = await writtenBy(project, pairs);
  const rest = records
    .map((record) => ({
      ...record,
      citations: record.citations.filter(({ sha }) => !moved.has(sha) && written(sha, record.path)),
    }))
    .filter((record) => record.citations.length > 0);
  const resolutions = await resolveRecords(project, rest);
  const lost = resolutions
    .filter(({ sha }) => !sha)
    .map((resolution) => `${describeLost(resolution)} The record is unchanged.`);
  return [...(await applyMoves(project, [...moves, ...movesOf(resolutions)], commit)), ...lost];
}

async function followPairs(
  project: Project,
  records: readonly LogRecord[],
  pairs: readonly Pair[],
): Promise<Move[]> {
  const pairOf = (sha: string | undefined) =>
    pairs.find(({ old }) => sha !== undefined && old.sha.startsWith(sha));
  // After a cherry-pick, which fires no hook, only the fingerprint leads to the commit that was now rewritten.
  const times = new Set(pairs.map(({ old }) => old.authorTime));
  const indirect = records.filter((record) =>
    citedBy(record).some((cited) => !pairOf(fullestSha(cited)) && times.has(cited.fingerprint?.time ?? 0)),
  );
  const before = await resolveRecords(project, indirect, {
    tips: pairs.map(({ old }) => old.sha),
    squashes: new Map(),
  });
  return records.flatMap(citedBy).flatMap((cited) => {
    const pair =
      pairOf(fullestSha(cited)) ??
      pairOf(before.find((each) => each.cited.record === cited.record && each.cited.sha === cited.sha)?.sha);
    return pair ? [{ cited, sha: pair.next.sha }] : [];
  });
}

/** Tells the citations that the rebased commits or the work tree added from those that were in a shared log before. */
async function writtenBy(
  project: Project,
  pairs: readonly Pair[],
): Promise<(sha: string, path: string) => boolean> {
  const onto =
    readGitFile(project.repo, 'rebase-merge/onto') ??
    readGitFile(project.repo, 'rebase-apply/onto') ??
    pairs[0]?.next.parents[0];
  const paths = unique(pairs.flatMap(({ next }) => pathsOf(next))).filter((path) => formatOf(project, path));
  const versions = await loadVersions(
    project,
    [...paths, ...logRoots(project)].map((path) => `${onto}:${path}`),
  );
  const known = new Map<string, Set<string>>();
  return (sha, path) => {
    if (!known.has(path))
      known.set(path, new Set(versions.read(`${onto}:${path}`, path)?.text.match(/\b[0-9a-f]{7,64}\b/g)));
    return !known.get(path)?.has(sha);
  };
}
