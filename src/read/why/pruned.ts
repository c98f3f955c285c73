// Some logs are pruned after a release. Their deleted records are still read, from git.
import { basename } from 'node:path';
import { cachePath, historyVersion } from '../../core/cache-folder.ts';
import { listLogFiles, loadVersions } from '../../core/logs.ts';
import { parseJudged } from '../../core/notes.ts';
import { formatOf, logRoots, type Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { INDEXES } from '../../core/records/indexes.ts';
import { type Change, readCommits, shortSha } from '../../git/commits.ts';
import { isAncestor } from '../../git/history.ts';
import { obtainBlobs } from '../../git/partial-clone.ts';
import { readUncommittedDeletions } from '../../git/worktree.ts';
import { packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { chunk, must, uniqueBy } from '../../system/collections.ts';
import { tick } from '../../system/terminal/progress.ts';

/** A record that is not on disk, and the revision that has it. */
export interface Stored {
  record: LogRecord;
  revision: string;
}

interface DeletedFile {
  path: string;
  blob: string;
  /** The last commit that had it. */
  revision: string;
  /** What its records are indexed by. */
  keys: string[];
}

interface Known {
  version: string;
  /** The commit up to which the history was walked. */
  walked: string;
  files: DeletedFile[];
}

/** The files that a pruning has deleted in the work tree, and that HEAD still has. Git looks at every file of the logs for this. */
export async function listBeingPruned(project: Project, head: string): Promise<DeletedFile[]> {
  const paths = prunedRoots(project);
  const changes = paths.length > 0 ? await readUncommittedDeletions(project, paths) : [];
  const { files } = await index(
    project,
    changes.map((change) => ({ change, revision: head })),
  );
  return files;
}

/** The records of the deleted files that have one of these keys of the `commits` or `inCommit` index. */
export async function readPruned(
  project: Project,
  files: readonly DeletedFile[],
  isWanted: (key: string) => boolean,
): Promise<Stored[]> {
  const hits = uniqueBy(files, ({ path }) => basename(path)).filter(({ keys }) => keys.some(isWanted));
  if (hits.length === 0) return [];
  // A file that was moved or brought back is not pruned.
  const formats = project.formats.filter((format) => format.keptForARelease);
  const onDisk = new Set(
    formats.flatMap((format) => listLogFiles(project, format)).map((path) => basename(path)),
  );
  const gone = hits.filter(({ path }) => !onDisk.has(basename(path)));
  const records = await readStoredFiles(project, gone);
  return gone.flatMap(({ revision }, at) =>
    must(records[at]).map((record) => ({ record, revision: shortSha(revision) })),
  );
}

/** The records in each of these versions of log files. */
export async function readStoredFiles(
  project: Project,
  files: readonly { path: string; blob: string }[],
): Promise<LogRecord[][]> {
  const versions = await loadVersions(
    project,
    files.map(({ blob }) => blob),
  );
  return files.map(({ path, blob }) => {
    const [format, file] = [formatOf(project, path), versions.read(blob, path)];
    tick();
    return format && file ? parseJudged(format, file).records : [];
  });
}

/** The files that the history has deleted from the logs that get pruned, the most recently deleted first. */
export async function listPruned(project: Project, head: string): Promise<DeletedFile[]> {
  const paths = prunedRoots(project);
  if (paths.length === 0) return [];
  const cache = cachePath(project.repo, 'pruned');
  const version = [historyVersion(project.repo), ...paths].join(' ');
  const cached = readCache<Known>(cache);
  // What was walked on another branch, or before a rewrite, says nothing of this history.
  const isUsable =
    cached?.version === version &&
    (cached.walked === head || (await isAncestor(project, cached.walked, head)));
  const known = isUsable ? cached : undefined;
  if (known?.walked === head) return known.files;
  const revs = known ? [head, `^${known.walked}`] : [head];
  // Without the full history, git skips a branch that added an entry and pruned it.
  const commits = await readCommits(project, {
    revs,
    flags: ['--no-merges', '--full-history', '--diff-filter=D'],
    paths,
  });
  const deletions = commits.flatMap(({ changes, parents }) =>
    changes.map((change) => ({ change, revision: must(parents[0]) })),
  );
  const found = await index(project, deletions);
  const files = [...found.files, ...(known?.files ?? [])];
  if (found.isComplete) saveCache(packCache(cache, [{ version, walked: head, files } satisfies Known]));
  return files;
}

function prunedRoots(project: Project): string[] {
  return logRoots({ ...project, formats: project.formats.filter((format) => format.keptForARelease) });
}

/** It is not complete if a partial clone could not fetch some of the files. */
async function index(
  project: Project,
  deletions: { change: Change; revision: string }[],
): Promise<{ files: DeletedFile[]; isComplete: boolean }> {
  const files = deletions
    .filter(({ change }) => change.parentBlobs.length > 0 && formatOf(project, change.path)?.keptForARelease)
    .map(({ change, revision }) => ({ path: change.path, blob: must(change.parentBlobs[0]), revision }));
  const indexed: DeletedFile[] = [];
  const available = await obtainBlobs(
    project.repo,
    files.map(({ blob }) => blob),
  );
  for (const batch of chunk(
    files.filter(({ blob }) => available.has(blob)),
    2000,
  )) {
    for (const [at, records] of (await readStoredFiles(project, batch)).entries()) {
      const keys = records.flatMap((record) => [...INDEXES.commits(record), ...INDEXES.inCommit(record)]);
      indexed.push({ ...must(batch[at]), keys });
    }
  }
  return { files: indexed, isComplete: indexed.length === files.length };
}
