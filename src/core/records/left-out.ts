import { join, posix } from 'node:path';
import { readBlobs } from '../../git/objects.ts';
import { obtainBlobs } from '../../git/partial-clone.ts';
import type { TrackedFile } from '../../git/tracked.ts';
import { isDefined, memoize, must } from '../../system/collections.ts';
import { sha256 } from '../../system/hash.ts';
import { exists } from '../../system/read-files.ts';
import { BUILD } from '../../system/version.ts';
import { cachePath } from '../cache-folder.ts';
import { oldestFirstByName } from '../logs.ts';
import type { Workspace } from '../project.ts';
import { buildShard, groupFiles, loadShard, removeOldShards, type Shard } from './shards.ts';
import type { Source } from './sources.ts';

/**
 * The shards of the files that a sparse checkout leaves out, read from git. They are named by their blobs, so they need
 * no manifest. They are checked and held in memory, since a query cannot wait for git to repair one.
 */
export async function findLeftOutShards(
  workspace: Workspace,
  source: Source,
  files: readonly TrackedFile[],
): Promise<Shard[]> {
  const { repo, root } = workspace;
  const hasFolder = memoize((folder: string) => exists(join(root, folder)));
  const blobOf = new Map<string, string>();
  for (const { path, leftOut } of files)
    if (leftOut && !(hasFolder(posix.dirname(path)) && exists(join(root, path)))) blobOf.set(path, leftOut);
  if (!repo || blobOf.size === 0) return [];
  const folder = cachePath(repo, 'records', `${source.name}-in-git`);
  const idsOf = (paths: readonly string[]) => paths.map((path) => must(blobOf.get(path)));
  const shardPath = (paths: readonly string[]) => join(folder, sha256([BUILD, ...paths, ...idsOf(paths)]));
  const groups = groupFiles(oldestFirstByName([...blobOf.keys()]), source).map((paths) => ({
    paths,
    shard: loadShard(shardPath(paths)),
  }));
  const unread = groups.filter(({ shard }) => !shard);
  const available = await obtainBlobs(repo, idsOf(unread.flatMap(({ paths }) => paths)));
  for (const group of unread) {
    // A shard that lacks some files has another name, so they are asked for again next time.
    const paths = group.paths.filter((path) => available.has(must(blobOf.get(path))));
    if (paths.length === 0) continue;
    const blobs = await readBlobs(repo, idsOf(paths));
    const parts = paths.flatMap((path) => {
      const blob = blobs.get(must(blobOf.get(path)));
      const file = blob && source.read(path, blob.bytes);
      return file ? [...source.split(file)] : [];
    });
    group.shard = buildShard(workspace, shardPath(paths), parts, true);
  }
  const shards = groups.map(({ shard }) => shard).filter(isDefined);
  if (unread.length > 0) removeOldShards(folder, shards);
  return shards;
}
