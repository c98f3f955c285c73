import { join } from 'node:path';
import { formatOf, type Project } from '../core/project.ts';
import { type Blob, findBeginnings } from '../git/objects.ts';
import { MAX_LOG_BYTES } from '../system/encoding.ts';
import { linkTargets, readBytes, sizeOf } from '../system/read-files.ts';

/** Below this, one more git process costs more than reading the log whole. */
const LONG_BYTES = 1024 * 1024;

/**
 * The ends of these versions of a long log, if it has only grown and the file on disk holds them all. Otherwise
 * nothing, and they must be read whole.
 */
export async function readEnds(
  project: Project,
  path: string,
  names: readonly string[],
): Promise<[string, Blob][]> {
  const findEnd = formatOf(project, path)?.findEnd;
  const size = findEnd ? sizeOf(join(project.root, path)) : 0;
  if (!findEnd || size < LONG_BYTES || size > MAX_LOG_BYTES || linkTargets(project.root, [path])[0] !== path)
    return [];
  const onDisk = readBytes(join(project.root, path), path);
  const blobs = onDisk && (await findBeginnings(project, names, onDisk));
  if (!blobs) return [];
  const lengths = [...blobs.values()].map(({ bytes }) => bytes.length);
  const start = findEnd(onDisk.subarray(0, Math.max(...lengths)), Math.min(...lengths));
  return start ? [...blobs].map(([name, { id, bytes }]) => [name, { id, bytes: bytes.subarray(start) }]) : [];
}
