import { accessSync, constants, mkdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import atomic from 'write-file-atomic';
import { explain, UserError } from '../base/errors.ts';
import { shellQuote } from '../base/program.ts';
import { isExecutable, listFolder, readBytes } from './read.ts';

interface WriteOptions {
  executable?: boolean;
  /** Names the file in errors. */
  label?: string;
}

/** Replaces a file in one step: a reader, or a kill, meets the old content or the new. */
export async function writeFile(absolute: string, content: string | Buffer, options: WriteOptions = {}) {
  const { label = absolute, executable } = options;
  try {
    const stats = statSync(absolute, { throwIfNoEntry: false });
    // The rename would go through, so the file's own protection is checked here.
    if (stats && (stats.mode & 0o222) === 0) {
      throw new UserError(`${label} is read-only.`, `Make it writable: chmod u+w ${shellQuote(absolute)}`);
    }
    if (stats) accessSync(absolute, constants.W_OK);
    mkdirSync(dirname(absolute), { recursive: true });
    await atomic.sync(absolute, content, executable ? { mode: 0o755 } : {});
  } catch (error) {
    throw explain(error, label) ?? error;
  }
}

/** Whether writing this would change anything. */
export function differs(absolute: string, content: string | Buffer, executable = false): boolean {
  return !readBytes(absolute)?.equals(Buffer.from(content)) || (executable && !isExecutable(absolute));
}

export function moveFile(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

export function remove(absolute: string): void {
  rmSync(absolute, { force: true, recursive: true });
}

/** Removes a file, and the folders above it that this leaves empty, up to `stop`. */
export function removeAndTidy(absolute: string, stop: string): void {
  remove(absolute);
  for (let folder = dirname(absolute); folder.length > stop.length; folder = dirname(folder)) {
    if (listFolder(folder).length > 0 || !statSync(folder, { throwIfNoEntry: false })) return;
    rmdirSync(folder);
  }
}
