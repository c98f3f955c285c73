import { indexStamp, listTracked, maybeSparse, type TrackedFile } from '../../git/tracked.ts';
import { packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { sha256 } from '../../system/hash.ts';
import { BUILD } from '../../system/version.ts';
import { cachePath } from '../cache-folder.ts';
import { notesMatcher } from '../notes/find.ts';
import { formatOf, type Workspace } from '../project.ts';

/**
 * What only git can tell a reader: where the notes are, and which log files a sparse checkout leaves out.
 * The answer is kept until the index changes, so that a hook seldom pays for the size of the repository.
 */
export async function findTracked(workspace: Workspace): Promise<TrackedFile[]> {
  const { repo, config, formats, readsNotes } = workspace;
  const index = repo && (readsNotes || maybeSparse(repo)) && indexStamp(repo);
  if (!repo || !index) return [];
  const places = [formats, readsNotes?.foreignLogs ?? []].map((list) => list.map(({ roots }) => roots));
  const stamp = JSON.stringify([BUILD, index, config.notes, places]);
  const path = cachePath(repo, 'tracked', sha256([repo.gitDir, String(Boolean(readsNotes))]));
  const known = readCache<{ stamp: string; files: TrackedFile[] }>(path);
  if (known?.stamp === stamp) return known.files;
  const isNotesPath = readsNotes && notesMatcher(workspace);
  const files = (await listTracked(repo)).filter(
    (file) => (file.leftOut && formatOf(workspace, file.path)) || isNotesPath?.(file.path),
  );
  saveCache(packCache(path, [{ stamp, files }]));
  return files;
}
