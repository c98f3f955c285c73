import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type Repo, statePath } from '../../git/repo.ts';
import { packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { attempt } from '../../system/errors.ts';
import { sha256 } from '../../system/hash.ts';
import { listFolder, readBytes } from '../../system/read-files.ts';
import { BUILD } from '../../system/version.ts';
import { remove } from '../../system/write-files.ts';

const MOST_FILES = 100;
const MOST_BYTES = 2_000_000;

/** Caches what was read from the history. `question` must name, by their SHAs, the commits that the answer depends on. */
export async function remember<T>(repo: Repo, question: unknown[], answer: () => Promise<T>): Promise<T> {
  const folder = statePath(repo, 'cache', 'history');
  const path = join(folder, sha256([historyVersion(repo), JSON.stringify(question)]));
  const known = readCache<T>(path);
  if (known !== undefined) return known;
  const value = await answer();
  const file = packCache(path, [value]);
  if (file.bytes.length <= MOST_BYTES && saveCache(file)) attempt(() => removeOldest(folder));
  return value;
}

/** Changes when the same commits may give another answer: with a new build, or when a shallow clone is deepened. */
export function historyVersion(repo: Repo): string {
  return sha256([BUILD, readBytes(join(repo.commonDir, 'shallow'))?.toString() ?? '']);
}

function removeOldest(folder: string): void {
  const paths = listFolder(folder).map(({ name }) => join(folder, name));
  if (paths.length <= MOST_FILES) return;
  const files = paths.map((path) => ({ path, time: statSync(path).mtimeMs })).sort((a, b) => b.time - a.time);
  for (const { path } of files.slice(MOST_FILES / 2)) remove(path);
}
