import { basename } from 'node:path';
import { type Commit, pathsOf, shasOf, shortSha } from '../../git/commits.ts';
import { readDiffs } from '../../git/diffs.ts';
import { groupBy, memoize } from '../../system/collections.ts';
import { isOwnPath } from '../log-commit.ts';
import { cleanPath } from '../path-match.ts';
import { logRoots, type Workspace } from '../project.ts';
import type { Cited } from './citations.ts';
import { MAX_FINGERPRINT_FILES, sharesFiles } from './fingerprints.ts';

/** Whether a commit brings work and logs together, as a squashed branch does. */
export function couldBeSquash(workspace: Workspace, commit: Commit): boolean {
  const own = pathsOf(commit).filter((path) => isOwnPath(workspace, path));
  return commit.parents.length < 2 && own.length > 0 && own.length < commit.changes.length;
}

/** For each commit, the short SHAs that it newly writes into the logs. One git process. */
export async function readAddedShas(
  workspace: Workspace,
  commits: readonly Commit[],
): Promise<Map<Commit, string[]>> {
  const diffs = await readDiffs(workspace, shasOf(commits), logRoots(workspace));
  const shasIn = (lines: string[][]) =>
    new Set(
      lines
        .flat()
        .join('\n')
        .toLowerCase()
        .match(/\b[0-9a-f]{7,64}\b/g)
        ?.map(shortSha),
    );
  const added = new Map<Commit, string[]>();
  for (const commit of commits) {
    const files = [...(diffs.get(commit.sha)?.values() ?? [])];
    const removed = shasIn(files.map((file) => file.removed));
    added.set(
      commit,
      [...shasIn(files.map((file) => file.added))].filter((sha) => !removed.has(sha)),
    );
  }
  return added;
}

/**
 * For citations whose commits are gone: the commit that added the citation, if it holds their work.
 * A squash keeps only the files, so those are the evidence. Give the commits oldest first.
 */
export function findSquashes(lost: readonly Cited[], added: Map<Commit, string[]>): Map<Cited, Commit> {
  const additions = [...added].flatMap(([commit, shas]) => shas.map((sha) => ({ sha, commit })));
  const addedBy = groupBy(additions, ({ sha }) => sha);
  const pathsIn = memoize((commit: Commit) => new Set(pathsOf(commit)));
  const namesIn = memoize((commit: Commit) => new Set(pathsOf(commit).flatMap((path) => path.split('/'))));
  const holdsWork = (commit: Commit, { record, fingerprint }: Cited) => {
    const listed = record.files.filter((file) => !/[*{]/.test(file));
    // People shorten the paths that they write by hand, so for those the last part is enough.
    if (!fingerprint)
      return listed.length === 0 || listed.some((file) => namesIn(commit).has(basename(cleanPath(file))));
    if (sharesFiles(fingerprint, commit)) return true;
    // A fingerprint holds only a few paths, and all of those may have been renamed since.
    return (
      fingerprint.files.length >= MAX_FINGERPRINT_FILES && listed.some((file) => pathsIn(commit).has(file))
    );
  };
  const squashes = new Map<Cited, Commit>();
  for (const cited of lost) {
    const squash = addedBy.get(shortSha(cited.sha))?.find(({ commit }) => holdsWork(commit, cited));
    if (squash) squashes.set(cited, squash.commit);
  }
  return squashes;
}
