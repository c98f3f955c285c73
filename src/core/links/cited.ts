import { findUnreachable } from '../../git/commits.ts';
import { resolveCommits } from '../../git/objects.ts';
import type { Place } from '../../git/run.ts';
import { unique } from '../../system/collections.ts';
import type { LogRecord } from '../record.ts';
import { citedShas } from './citations.ts';
import type { Fingerprint } from './fingerprint-comment.ts';

/** One commit that one record cites. */
export interface Cited {
  record: LogRecord;
  /** As the record spells it. */
  sha: string;
  fingerprint: Fingerprint | undefined;
}

/** A fingerprint counts only while its SHA is cited: deleting a citation ends the link. */
export function citedBy(record: LogRecord): Cited[] {
  return citedShas(record).map((sha) => ({
    record,
    sha,
    fingerprint: record.fingerprints.find((fingerprint) => fingerprint.sha.startsWith(sha)),
  }));
}

/** The fullest spelling of a cited SHA. Seven digits can turn ambiguous as a repo grows. */
export function fullestSha({ sha, fingerprint }: Cited): string {
  return fingerprint?.sha ?? sha;
}

/** The commit object behind each citation that has one, whether or not a branch still reaches it. */
export async function findObjects(place: Place, cited: readonly Cited[]): Promise<Map<Cited, string>> {
  const found = await resolveCommits(place, cited.map(fullestSha));
  const objects = new Map<Cited, string>();
  for (const each of cited) {
    const sha = found.get(fullestSha(each));
    // A branch can have a name that looks like a SHA.
    if (sha?.startsWith(each.sha)) objects.set(each, sha);
  }
  return objects;
}

/** The citations whose commit one of the tips reaches. A rewritten commit lingers in its author's clone, so existing is not enough. */
export async function findReached(
  place: Place,
  cited: readonly Cited[],
  tips: readonly string[],
): Promise<Map<Cited, string>> {
  const objects = await findObjects(place, cited);
  const unreachable = await findUnreachable(place, unique(objects.values()), tips);
  return new Map([...objects].filter(([, sha]) => !unreachable.has(sha)));
}
