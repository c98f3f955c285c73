import { join } from 'node:path';
import { cachePath, historyVersion, removeOldFiles } from '../../core/cache-folder.ts';
import type { Repo } from '../../git/repo.ts';
import { packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { attempt } from '../../system/errors.ts';
import { sha256 } from '../../system/hash.ts';
import { listFolder } from '../../system/read-files.ts';

const MOST_FILES = 100;
const MOST_BYTES = 2_000_000;

/** Caches what was read from the history. `question` must name, by their SHAs, the commits that the answer depends on. */
export async function remember<T>(repo: Repo, question: unknown[], answer: () => Promise<T>): Promise<T> {
  const folder = cachePath(repo, 'history');
  const path = join(folder, sha256([historyVersion(repo), JSON.stringify(question)]));
  const known = readCache<T>(path);
  if (known !== undefined) return known;
  const value = await answer();
  const file = packCache(path, [value]);
  const isSaved = file.bytes.length <= MOST_BYTES && saveCache(file);
  // Half go at once, so that most calls need not look at the files' times.
  if (isSaved && (attempt(() => listFolder(folder).length) ?? 0) > MOST_FILES)
    removeOldFiles(folder, MOST_FILES / 2);
  return value;
}
