import { cachePath } from '../core/cache-folder.ts';
import type { LogRecord } from '../core/record.ts';
import { currentBranch } from '../git/refs.ts';
import type { Repo } from '../git/repo.ts';
import { readGitFile } from '../git/repo.ts';
import { packCache, readCache, saveCache } from '../system/cache-file.ts';
import { DAY_SECONDS } from '../system/time.ts';

/** By branch and lesson, when it was shown, in milliseconds since the epoch. */
type Shown = Record<string, number>;

// A branch that lives longer than this, as the default branch does, is shown a lesson again.
const KEEP_DAYS = 30;

/** All of `always`, and then those of `once` that this branch has not been shown. The result counts as shown. */
export async function takeUnshown<T extends { record: LogRecord }>(
  repo: Repo,
  always: readonly T[],
  once: readonly T[],
  most: number,
): Promise<T[]> {
  if (always.length + once.length === 0) return [];
  const path = cachePath(repo, 'shown-lessons');
  const oldest = Date.now() - KEEP_DAYS * DAY_SECONDS * 1000;
  const shown = new Map(Object.entries(readCache<Shown>(path) ?? {}).filter(([, time]) => time > oldest));
  const branch = await branchKey(repo);
  // An entry keeps its title when it is given another number.
  const keyOf = ({ record }: T) => `${branch} ${record.date} ${record.title}`;
  const taken = [...always, ...once.filter((lesson) => !shown.has(keyOf(lesson)))].slice(0, most);
  for (const lesson of taken) shown.set(keyOf(lesson), Date.now());
  if (taken.length > 0) saveCache(packCache(path, [Object.fromEntries(shown)]));
  return taken;
}

/** Reading the file saves a git process. Under reftable it names no real branch: https://git-scm.com/docs/reftable#_backward_compatibility */
async function branchKey(repo: Repo): Promise<string | undefined> {
  const name = /^ref: refs\/heads\/(.+)/.exec(readGitFile(repo, 'HEAD') ?? '')?.[1];
  return name === '.invalid' ? currentBranch(repo) : name;
}
