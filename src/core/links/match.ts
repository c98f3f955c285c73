import { type Commit, pathsOf, shortSha } from '../../git/commits.ts';
import type { Place } from '../../git/run.ts';
import { groupBy, only, unique } from '../../system/collections.ts';
import type { LogRecord } from '../record.ts';
import { type Cited, citedBy, findReached, fullestSha } from './cited.ts';
import type { Fingerprint } from './fingerprint-comment.ts';
import { hashPath, readPatches } from './fingerprints.ts';

export type How = 'sha' | 'fingerprint' | 'squash' | 'contents';

export interface Match {
  commit: Commit;
  how: How;
}

/** A citation that fits several commits equally well links to none. */
export type Matches = Map<Cited, Match | 'ambiguous'>;

/** Finds each cited commit in a pool, by SHA or else by fingerprint. `tips` are what the pool was walked from. */
export async function matchCited(
  place: Place,
  cited: readonly Cited[],
  pool: readonly Commit[],
  tips: readonly string[],
): Promise<Matches> {
  const matches: Matches = new Map();
  const byPrefix = groupBy(pool, (commit) => shortSha(commit.sha));
  for (const each of cited) {
    const commit = only(
      (byPrefix.get(shortSha(each.sha)) ?? []).filter(({ sha }) => sha.startsWith(fullestSha(each))),
    );
    if (commit) matches.set(each, { commit, how: 'sha' });
  }
  const candidatesOf = candidateFinder(pool);
  const open = cited.filter((each) => !matches.has(each) && candidatesOf(each.fingerprint).length > 0);
  if (open.length === 0) return matches;
  const [patches, reached] = await Promise.all([
    readPatches(
      place,
      unique(open.flatMap((each) => candidatesOf(each.fingerprint))).map((commit) => commit.sha),
    ),
    findReached(place, open, tips),
  ]);
  // A commit that one citation pins down is not there for another to guess at.
  const owners = new Map<Commit, string>();
  for (const [each, match] of matches) if (match !== 'ambiguous') owners.set(match.commit, fullestSha(each));
  for (const [tier, fits] of TIERS.entries()) {
    for (const each of open.filter((one) => !matches.has(one))) {
      const { fingerprint } = each;
      const isCertain = tier < CERTAIN_TIERS;
      // If the commit itself is in the history, a lookalike is other work.
      if (!fingerprint || (!isCertain && reached.has(each))) continue;
      const fitting = candidatesOf(fingerprint).filter((commit) =>
        fits(compare(fingerprint, commit, patches)),
      );
      const commit = only(fitting);
      if (fitting.length > 1) matches.set(each, 'ambiguous');
      else if (commit && isCertain) {
        matches.set(each, { commit, how: 'fingerprint' });
        owners.set(commit, fingerprint.sha);
      } else if (commit && !owners.has(commit) && !fingerprint.twin && sharesFiles(fingerprint, commit)) {
        matches.set(each, { commit, how: 'fingerprint' });
      }
    }
  }
  return matches;
}

/** Returns the commits that a fingerprint could match. */
export function candidateFinder(pool: readonly Commit[]): (fingerprint: Fingerprint | undefined) => Commit[] {
  const pairs = pool.flatMap((commit) => commitKeys(commit).map((key) => ({ key, commit })));
  const byKey = groupBy(pairs, ({ key }) => key);
  return (fingerprint) => {
    const found = fingerprint ? fingerprintKeys(fingerprint).flatMap((key) => byKey.get(key) ?? []) : [];
    return unique(found.map(({ commit }) => commit));
  };
}

export function sharesFiles({ files }: Fingerprint, commit: Commit): boolean {
  return pathsOf(commit).some((path) => files.includes(hashPath(path)));
}

export function asMatch(match: Match | 'ambiguous' | undefined): Match | undefined {
  return match === 'ambiguous' ? undefined : match;
}

interface Likeness {
  time: boolean;
  patch: boolean;
  subject: boolean;
}

// Two of the three marks must agree. The first tier that any commit fits decides.
const TIERS: ((same: Likeness) => boolean)[] = [
  ({ time, patch, subject }) => time && patch && subject, // rebased
  ({ time, patch }) => time && patch, // reworded
  ({ patch, subject }) => patch && subject, // given a new date
  ({ time, subject }) => time && subject, // amended, or rebased through a conflict
];
const CERTAIN_TIERS = 2;

function compare(fingerprint: Fingerprint, commit: Commit, patches: Map<string, string>): Likeness {
  return {
    time: fingerprint.time === commit.authorTime,
    patch: fingerprint.patch !== '' && fingerprint.patch === patches.get(commit.sha),
    subject: fingerprint.subject === commit.subject,
  };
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
