import { basename } from 'node:path';
import { type Commit, pathsOf, shasOf, shortSha } from '../../git/commits.ts';
import { readDiffs } from '../../git/diffs.ts';
import { isOwnPath } from '../log-commit.ts';
import { cleanPath } from '../path-match.ts';
import { logRoots, type Workspace } from '../project.ts';
import type { Cited } from './cited.ts';
import { MAX_FILES } from './fingerprints.ts';
import { sharesFiles } from './match.ts';

/** Whether a commit brings work and logs together, as a squashed branch does. */
export function couldBeSquash(workspace: Workspace, commit: Commit): boolean {
  const own = pathsOf(commit).filter((path) => isOwnPath(workspace, path));
  return commit.parents.length < 2 && own.length > 0 && own.length < commit.changes.length;
}

/** For each commit, the starts of the SHAs that it newly writes into the logs. One git process. */
export async function readAddedShas(
  workspace: Workspace,
  commits: readonly Commit[],
): Promise<Map<Commit, Set<string>>> {
  const diffs = await readDiffs(workspace, shasOf(commits), logRoots(workspace));
  const shasIn = (lines: string[]) =>
    new Set(lines.flatMap((line) => line.toLowerCase().match(/\b[0-9a-f]{7,64}\b/g) ?? []).map(shortSha));
  return new Map(
    commits.map((commit) => {
      const files = [...(diffs.get(commit.sha)?.values() ?? [])];
      const removed = shasIn(files.flatMap((file) => file.removed));
      return [
        commit,
        new Set([...shasIn(files.flatMap((file) => file.added))].filter((sha) => !removed.has(sha))),
      ];
    }),
  );
}

/**
 * For citations whose commits are gone: the commit that brought the citation in, if it holds their work.
 * A squash keeps only the files, so those are the evidence. Give the commits oldest first.
 */
export function findSquashes(lost: readonly Cited[], added: Map<Commit, Set<string>>): Map<Cited, Commit> {
  const addedBy = new Map<string, Commit[]>();
  for (const [commit, shas] of added)
    for (const sha of shas) addedBy.set(sha, [...(addedBy.get(sha) ?? []), commit]);
  return new Map(
    lost.flatMap((cited) => {
      const commit = addedBy.get(shortSha(cited.sha))?.find((each) => holdsWork(each, cited));
      return commit ? [[cited, commit]] : [];
    }),
  );
}

function holdsWork(commit: Commit, { record, fingerprint }: Cited): boolean {
  const names = new Set(pathsOf(commit).flatMap((path) => path.split('/')));
  // People shorten the paths that they write by hand, so for those the last part is enough.
  const listed = record.files.filter((file) => !/[*{]/.test(file));
  if (!fingerprint) return listed.length === 0 || listed.some((file) => names.has(basename(cleanPath(file))));
  // A fingerprint holds only a few paths, and all of those may have been renamed since.
  return (
    sharesFiles(fingerprint, commit) ||
    (fingerprint.files.length >= MAX_FILES && pathsOf(commit).some((path) => listed.includes(path)))
  );
}
