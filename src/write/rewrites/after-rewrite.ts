import { citedBy, fullestSha } from '../../core/links/citations.ts';
import type { Resolution } from '../../core/links/resolve.ts';
import { resolveRecords } from '../../core/links/resolve.ts';
import { loadVersions, parseLog, readLocalLogs, readLogFile, readUncommittedLogs } from '../../core/logs.ts';
import { formatOf, logRoots, type Project } from '../../core/project.ts';
import type { Citation, LogRecord } from '../../core/record.ts';
import { pathsOf } from '../../git/commits.ts';
import { readRebaseFile } from '../../git/repo.ts';
import { isDefined, memoize, unique } from '../../system/collections.ts';
import type { Pair, Rewrite } from './pairs.ts';
import type { Relinked } from './relink.ts';
import { applyMoves, type Move, movesOf, NOTHING_RELINKED } from './relink.ts';
import type { MixedSquash } from './squashed.ts';
import { hasBranchAbove, withoutLowerBranches } from './stack.ts';
import { withdrawWaivers } from './withdraw-waivers.ts';

/** Relinks the records that a rewrite concerns. Those are in its own commits or uncommitted, as a record comes after what it cites. */
export async function relinkAfter(
  project: Project,
  rewrite: Rewrite,
  squashes: readonly MixedSquash[] = [],
): Promise<Relinked> {
  const { kind, pairs, reported } = rewrite;
  const uncommitted = await readUncommittedLogs(project);
  const committed = unique(reported.flatMap(({ old, next }) => [...pathsOf(old), ...pathsOf(next)]))
    .filter((path) => !uncommitted.some((source) => source.path === path))
    .map((path) => readLogFile(project, path))
    .filter(isDefined);
  const records = [...committed, ...uncommitted].flatMap((source) => parseLog(source).records);
  const earliest = reported.reduce((time, { old }) => Math.min(time, old.authorTime), Date.now() / 1000);
  const local = (await readLocalLogs(project, earliest)).flatMap((source) => parseLog(source).records);
  if (records.length + local.length === 0) return NOTHING_RELINKED;
  const paired = await followPairs(project, [...records, ...local], pairs);
  const commit = project.config.relink === 'commit';
  if (kind === 'amend') return applyMoves(project, paired, { commit });

  const resolutions = await resolveUnpaired(project, records, paired, reported);
  const all = [...paired, ...movesOf(resolutions)];
  const withdrawn = await withdrawWaivers(project, squashes, all);
  const isWithdrawn = ({ cited, sha }: Move) =>
    formatOf(project, cited.record.path)?.role === 'waiver' &&
    squashes.some((each) => each.commit.sha === sha);
  const moves = await withoutLowerBranches(
    project,
    rewrite,
    all.filter((move) => !isWithdrawn(move)),
  );
  const mayAmend = moves.length > 0 && !(await hasBranchAbove(project, rewrite));
  const relinked = await applyMoves(project, moves, { commit, mayAmend, squashes });
  return { ...relinked, withdrawn, lost: resolutions.filter(({ sha }) => !sha) };
}

/** What git did not pair was dropped, or is upstream already, or was rewritten earlier without running a hook. */
async function resolveUnpaired(
  project: Project,
  records: LogRecord[],
  moves: Move[],
  pairs: Pair[],
): Promise<Resolution[]> {
  const moved = new Set(moves.map(({ cited }) => cited.sha));
  const shasInBase = await readShasInBase(project, pairs);
  const unpaired: LogRecord[] = [];
  for (const record of records) {
    const isUnpaired = ({ sha }: Citation) => !moved.has(sha) && !shasInBase(record.path).has(sha);
    const citations = record.citations.filter(isUnpaired);
    if (citations.length > 0) unpaired.push({ ...record, citations });
  }
  return resolveRecords(project, unpaired);
}

async function followPairs(project: Project, records: LogRecord[], pairs: Pair[]): Promise<Move[]> {
  const pairOf = (sha?: string) => pairs.find(({ old }) => sha !== undefined && old.sha.startsWith(sha));
  // After a cherry-pick, which fires no hook, only the fingerprint leads to the commit that was now rewritten.
  const times = new Set(pairs.map(({ old }) => old.authorTime));
  const indirect = records.filter((record) =>
    citedBy(record).some((cited) => !pairOf(fullestSha(cited)) && times.has(cited.fingerprint?.time ?? 0)),
  );
  const tips = pairs.map(({ old }) => old.sha);
  const before = await resolveRecords(project, indirect, { tips, squashes: new Map() });
  const moves: Move[] = [];
  for (const cited of records.flatMap(citedBy)) {
    const isSame = ({ cited: other }: Resolution) => other.record === cited.record && other.sha === cited.sha;
    const pair = pairOf(fullestSha(cited)) ?? pairOf(before.find(isSame)?.sha);
    if (pair) moves.push({ cited, sha: pair.next.sha });
  }
  return moves;
}

/** The SHAs that each log held at the rebase's new base. Those citations are other people's, and are left alone. */
async function readShasInBase(project: Project, pairs: Pair[]): Promise<(path: string) => Set<string>> {
  const onto = readRebaseFile(project.repo, 'onto') ?? pairs[0]?.next.parents[0];
  const paths = unique(pairs.flatMap(({ next }) => pathsOf(next))).filter((path) => formatOf(project, path));
  const names = [...paths, ...logRoots(project)].map((path) => `${onto}:${path}`);
  const versions = await loadVersions(project, names);
  const textOf = (path: string) => versions.read(`${onto}:${path}`, path)?.text;
  return memoize((path) => new Set(textOf(path)?.match(/\b[0-9a-f]{7,64}\b/g)));
}
