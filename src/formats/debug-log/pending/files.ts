import type { TextFile } from '../../../system/encoding.ts';
import { listFiles, readTexts } from '../../../system/read-files.ts';
import { isPendingPath, PENDING_FOLDER } from './names.ts';

/** The pending files on disk, sorted by name. */
export function listPending(root: string): string[] {
  return listFiles(root, PENDING_FOLDER, isPendingPath);
}

export function readPendingFiles(root: string): TextFile[] {
  return readTexts(root, PENDING_FOLDER, isPendingPath);
}
