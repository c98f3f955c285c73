// What the caches under the git directory have in common.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Repo, shallowCommits, statePath } from '../git/repo.ts';
import { checksum } from '../system/checksum.ts';
import { attempt } from '../system/errors.ts';
import { listFolder } from '../system/read-files.ts';
import { BUILD } from '../system/version.ts';
import { remove } from '../system/write-files.ts';

export function cachePath(repo: Repo, ...parts: string[]): string {
  return statePath(repo, 'cache', ...parts);
}

/** Empty for a full clone. It changes when a fetch deepens a shallow one, which gives the same commits a longer history. */
export function shallowVersion(repo: Repo): string {
  const commits = shallowCommits(repo);
  return commits.length > 0 ? String(checksum(Buffer.from(commits.join()))) : '';
}

/** Changes when the same commits may give another answer: with a new build, or when a shallow clone is deepened. */
export function historyVersion(repo: Repo): string {
  return `${BUILD} ${shallowVersion(repo)}`;
}

/** Removes a folder's files, except those in use and the `spare` newest of the others. A failure is ignored. */
export function removeOldFiles(folder: string, spare: number, inUse: readonly { path: string }[] = []): void {
  const used = new Set(inUse.map(({ path }) => path));
  attempt(() => {
    const unused = listFolder(folder)
      .map(({ name }) => join(folder, name))
      .filter((path) => !used.has(path));
    if (unused.length <= spare) return;
    const dated = unused.map((path) => ({ path, time: statSync(path).mtimeMs }));
    for (const { path } of dated.sort((a, b) => b.time - a.time).slice(spare)) remove(path);
  });
}
