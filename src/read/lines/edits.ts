import type { Change } from '../../git/commits.ts';
import { blobsOf } from '../../git/commits.ts';
import { readBlobs } from '../../git/objects.ts';
import type { RepoRoot } from '../../git/run.ts';
import { attempt } from '../../system/errors.ts';
import { insideRoot, readBytes, sizeOf } from '../../system/read-files.ts';
import type { Code } from './code.ts';
import { parseCode } from './code.ts';
import type { Edit } from './fixed-lines.ts';

// Larger files are data or generated.
const MAX_BYTES = 1_000_000;

/** The versions of the files that each change involves, with one git process. Binary and very large files are left out. */
export async function readEdits(repo: RepoRoot, changes: readonly Change[]): Promise<Map<Change, Edit>> {
  const blobs = await readBlobs(repo, changes.flatMap(blobsOf));
  const codeOf = (id: string | undefined) => toCode(id ? blobs.get(id)?.bytes : Buffer.alloc(0));
  const edits = new Map<Change, Edit>();
  for (const change of changes) {
    const [before, after] = [codeOf(change.parentBlobs[0]), codeOf(change.blob)];
    if (before && after) edits.set(change, { path: change.path, before, after });
  }
  return edits;
}

/** A file of the work tree. */
export function readCode(root: string, path: string): Code | undefined {
  return attempt(() => {
    const absolute = insideRoot(root, path);
    return sizeOf(absolute) > MAX_BYTES ? undefined : toCode(readBytes(absolute));
  });
}

export function toCode(bytes: Buffer | undefined): Code | undefined {
  return bytes && bytes.length <= MAX_BYTES && !bytes.includes(0) ? parseCode(bytes.toString()) : undefined;
}
