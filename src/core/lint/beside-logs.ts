import { join } from 'node:path';
import { blobsOf, type Change } from '../../git/commits.ts';
import { readBlobs } from '../../git/objects.ts';
import { ignoredPaths } from '../../git/worktree.ts';
import { isDefined } from '../../system/collections.ts';
import { decode, MAX_LOG_BYTES, type TextFile } from '../../system/encoding.ts';
import { isWithin } from '../../system/paths.ts';
import { readBytes, sizeOf } from '../../system/read-files.ts';
import { movedFrom } from '../links/record-changes.ts';
import { isBesideLog } from '../notes.ts';
import type { Project } from '../project.ts';
import type { Problem } from './problems.ts';
import { secretProblems } from './secrets.ts';

// These are never text and may be large, so they are not even read.
const MEDIA = /\.(?:png|jpe?g|gif|webp|avif|mp[34]|mov|webm|zip|t?gz)$/i;

/**
 * The secrets that one commit's changes add to the other files in the logs' folders.
 * `incoming` are the commits that a merge or the like is bringing in: what they have is not new.
 */
export async function secretsAddedBesideLogs(
  project: Project,
  changes: readonly Change[],
  incoming: readonly string[] = [],
): Promise<Problem[]> {
  const isScanned = (path: string) =>
    isBesideLog(project, path) ||
    project.formats.some(({ guards }) => guards && isWithin(path, guards.folder));
  const scanned = changes
    .filter(({ path, blob, isSymlink }) => blob && !isSymlink && isScanned(path) && !MEDIA.test(path))
    .map((change) => ({
      change,
      others: [
        ...incoming.map((sha) => `${sha}:${change.path}`),
        ...movedFrom(change, changes).flatMap((old) => old.parentBlobs),
      ],
    }));
  const blobs = await readBlobs(
    project,
    scanned.flatMap(({ change, others }) => [...blobsOf(change), ...others]),
  );
  const problems: Problem[][] = [];
  for (const { change, others } of scanned) {
    const read = (name = '') => asText(change.path, blobs.get(name)?.bytes);
    const file = read(change.blob);
    const earlier = [...change.parentBlobs, ...others].map(read).filter(isDefined);
    if (file) problems.push(await secretProblems(file, earlier));
  }
  return problems.flat();
}

/** The secrets in such files on disk. One that git ignores cannot leak. */
export async function secretsBesideLogs(project: Project, paths: readonly string[]): Promise<Problem[]> {
  const readable = paths.filter(
    (path) => !MEDIA.test(path) && sizeOf(join(project.root, path)) <= MAX_LOG_BYTES,
  );
  const ignored = new Set(await ignoredPaths(project, readable));
  const problems: Problem[][] = [];
  for (const path of readable.filter((each) => !ignored.has(each))) {
    const file = asText(path, readBytes(join(project.root, path), path));
    if (file) problems.push(await secretProblems(file, []));
  }
  return problems.flat();
}

/** Undefined for a file that is binary, or too large to read as text. */
function asText(path: string, bytes: Buffer | undefined): TextFile | undefined {
  const file = bytes && bytes.length <= MAX_LOG_BYTES ? decode(path, bytes) : undefined;
  return file?.text.slice(0, 8000).includes('\0') ? undefined : file;
}
