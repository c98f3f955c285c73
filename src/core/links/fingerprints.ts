import { type Commit, pathsOf, readCommits, shasOf } from '../../git/commits.ts';
import { readPatchIds } from '../../git/patches.ts';
import type { RepoRoot } from '../../git/run.ts';
import { groupBy } from '../../system/collections.ts';
import type { Fingerprint } from './fingerprint-comment.ts';

const PATCH_DIGITS = 12;
export const MAX_FINGERPRINT_FILES = 6;

/** The fingerprints of these commits, by SHA, with three git processes in all. */
export async function takeFingerprints(
  repo: RepoRoot,
  commits: readonly Commit[],
): Promise<Map<string, Fingerprint>> {
  if (commits.length === 0) return new Map();
  const shas = shasOf(commits);
  const [patches, recent] = await Promise.all([
    readPatches(repo, shas),
    readCommits(repo, { revs: [...shas, 'HEAD'], flags: [sinceAuthored(commits)], changes: false }),
  ]);
  const lookAlikes = groupBy(recent, timeAndSubject);
  return new Map(
    commits.map((commit) => [
      commit.sha,
      {
        sha: commit.sha,
        time: commit.authorTime,
        patch: patches.get(commit.sha) ?? '',
        files: pathsOf(commit).map(hashPath).sort().slice(0, MAX_FINGERPRINT_FILES),
        twin: (lookAlikes.get(timeAndSubject(commit))?.length ?? 0) > 1,
        subject: commit.subject,
      },
    ]),
  );
}

/** Patch-ids as fingerprints hold them. */
export async function readPatches(repo: RepoRoot, shas: readonly string[]): Promise<Map<string, string>> {
  return new Map([...(await readPatchIds(repo, shas))].map(([sha, id]) => [sha, id.slice(0, PATCH_DIGITS)]));
}

/** A commit's author time and subject, which an amend, a rebase and a cherry-pick all keep. */
export function timeAndSubject({ authorTime, subject }: Pick<Commit, 'authorTime' | 'subject'>): string {
  return `${authorTime} ${subject}`;
}

/** A walk's flag that stops it where no copy of these commits can lie, since none was committed before it was authored. */
export function sinceAuthored(commits: readonly Pick<Commit, 'authorTime' | 'committerTime'>[]): string {
  const earliest = commits.reduce(
    (time, commit) => Math.min(time, commit.authorTime, commit.committerTime),
    Infinity,
  );
  // The margin is for clocks that disagree.
  return `--max-age=${Math.max(0, earliest - 3600)}`;
}

/** FNV-1a, cut to six digits. It is stored in records, so it must never change. */
export function hashPath(path: string): string {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(path)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 8).toString(16).padStart(6, '0');
}

// A squash may have thousands of paths, and is compared with as many fingerprints.
const pathHashes = new WeakMap<Commit, Set<string>>();

export function sharesFiles({ files }: Fingerprint, commit: Commit): boolean {
  const hashes = pathHashes.get(commit) ?? new Set(pathsOf(commit).map(hashPath));
  pathHashes.set(commit, hashes);
  return files.some((hash) => hashes.has(hash));
}
