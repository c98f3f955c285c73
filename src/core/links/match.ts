import type { Commit } from '../../git/commits.ts';
import { shasOf, shortSha } from '../../git/commits.ts';
import type { RepoRoot } from '../../git/run.ts';
import { groupBy, only } from '../../system/collections.ts';
import type { LogRecord } from '../record.ts';
import type { Cited } from './citations.ts';
import { citedBy, findReached, fullestSha } from './citations.ts';
import type { Fingerprint } from './fingerprint-comment.ts';
import { readPatches, sharesFiles } from './fingerprints.ts';

/** How a citation was traced to its commit. */
export type How = 'sha' | 'fingerprint' | 'squash' | 'contents';

export interface Match {
  commit: Commit;
  how: How;
}

export interface Matches {
  found: Map<Cited, Match>;
  /** These fit several commits equally well, and so link to none. */
  ambiguous: Set<Cited>;
}

type Marks = Pick<Fingerprint, 'time' | 'patch' | 'subject'>;

/** Two of the three marks must agree. The first tier that any commit fits decides. */
const TIERS: { marks: (keyof Marks)[]; isCertain: boolean }[] = [
  { marks: ['time', 'patch', 'subject'], isCertain: true }, // rebased
  { marks: ['time', 'patch'], isCertain: true }, // reworded
  { marks: ['patch', 'subject'], isCertain: false }, // given a new date
  { marks: ['time', 'subject'], isCertain: false }, // amended, or rebased through a conflict
];

/**
 * Finds each cited commit in a pool, by SHA or else by fingerprint. `tips` are what the pool was walked from;
 * give none if the cited commits are known to be gone.
 */
export async function matchCited(
  repo: RepoRoot,
  cited: readonly Cited[],
  pool: readonly Commit[],
  tips: readonly string[],
): Promise<Matches> {
  const { found, ambiguous }: Matches = { found: new Map(), ambiguous: new Set() };
  const byPrefix = groupBy(pool, (commit) => shortSha(commit.sha));
  for (const each of cited) {
    const commit = only(
      byPrefix.get(shortSha(each.sha))?.filter(({ sha }) => sha.startsWith(fullestSha(each))) ?? [],
    );
    if (commit) found.set(each, { commit, how: 'sha' });
  }
  const open = cited.filter((each) => !found.has(each));
  const candidates = findCandidates(open, pool);
  if (candidates.length === 0) return { found, ambiguous };
  const [patches, reached] = await Promise.all([
    readPatches(repo, shasOf(candidates)),
    findReached(repo, tips.length > 0 ? open : [], tips),
  ]);
  const taken = new Set(Array.from(found.values(), ({ commit }) => commit));
  for (const { marks, isCertain } of TIERS) {
    // An empty commit has no patch, so two of them do not agree on it.
    const keyOf = (own: Marks) =>
      marks.includes('patch') && !own.patch ? undefined : marks.map((mark) => own[mark]).join(' ');
    const byKey = groupBy(candidates, ({ sha, authorTime, subject }) =>
      keyOf({ time: authorTime, patch: patches.get(sha) ?? '', subject }),
    );
    byKey.delete(undefined);
    for (const each of open) {
      const { fingerprint } = each;
      if (!fingerprint || found.has(each) || ambiguous.has(each)) continue;
      // If the cited commit itself is in the history, one that only resembles it is other work.
      if (!isCertain && reached.has(each)) continue;
      const fitting = byKey.get(keyOf(fingerprint)) ?? [];
      if (fitting.length > 1) ambiguous.add(each);
      const commit = only(fitting);
      if (!commit) continue;
      if (isCertain) taken.add(commit);
      // An uncertain match needs more evidence, and may not claim a commit that another citation is certain of.
      if (isCertain || (!taken.has(commit) && !fingerprint.twin && sharesFiles(fingerprint, commit)))
        found.set(each, { commit, how: 'fingerprint' });
    }
  }
  return { found, ambiguous };
}

/** The commits that the fingerprints of these citations could match. */
export function findCandidates(cited: readonly Cited[], pool: readonly Commit[]): Commit[] {
  const keys = new Set(cited.flatMap(({ fingerprint }) => (fingerprint ? fingerprintKeys(fingerprint) : [])));
  return pool.filter((commit) => commitKeys(commit).some((key) => keys.has(key)));
}

/** What a record is indexed by. One that shares no key with `commitKeys` cannot match that commit. */
export function recordKeys(record: LogRecord): string[] {
  return citedBy(record).flatMap(({ sha, fingerprint }) => [
    shortSha(sha),
    ...(fingerprint ? fingerprintKeys(fingerprint) : []),
  ]);
}

export function commitKeys({ sha, authorTime, subject }: Commit): string[] {
  return [shortSha(sha), ...fingerprintKeys({ time: authorTime, subject })];
}

/** Two of a fingerprint's three marks must agree, so one of these two always does. */
function fingerprintKeys({ time, subject }: Pick<Fingerprint, 'time' | 'subject'>): string[] {
  return [`time ${time}`, `subject ${subject}`];
}
