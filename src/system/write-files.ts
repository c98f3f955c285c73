import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pasteQuote } from './command.ts';
import { attempt, errorCode, explain, UserError } from './errors.ts';
import { isExecutable, listFolder, readBytes, realPath } from './read-files.ts';
import { sleepSync } from './time.ts';

const RENAME_WAITS_MS = [10, 20, 50, 100, 200, 400, 800];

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
      const program = process.platform === 'win32' ? 'attrib -r' : 'chmod u+w';
      throw new UserError(`${label} is read-only.`, `Make it writable: ${program} ${pasteQuote(absolute)}`);
    }
    if (stats) accessSync(absolute, constants.W_OK);
    mkdirSync(dirname(absolute), { recursive: true });
    replaceWhole(realPath(absolute), content, executable ? 0o755 : stats?.mode, stats);
  } catch (error) {
    throw explain(error, label) ?? error;
  }
}

// write-file-atomic does not notice a short write, and on a full disk would rename half a log over the whole one.
function replaceWhole(
  path: string,
  content: string | Buffer,
  mode: number | undefined,
  owner: Stats | undefined,
): void {
  const prefix = `.${basename(path).slice(0, 100)}.loghooks-`;
  const staged = join(dirname(path), `${prefix}${process.pid}`);
  // With no listener of ours, a library's would end the process at a size limit before the error is seen.
  if (process.platform !== 'win32' && process.listenerCount('SIGXFSZ') < 2)
    process.on('SIGXFSZ', () => undefined);
  for (const { name } of listFolder(dirname(path))) {
    if (name.startsWith(prefix) && !isOtherLiveProcess(Number(name.slice(prefix.length))))
      remove(join(dirname(path), name));
  }
  const fd = openSync(staged, 'wx');
  try {
    try {
      writeFileSync(fd, content);
      if (mode !== undefined) fchmodSync(fd, mode);
      if (owner && process.getuid?.() === 0) fchownSync(fd, owner.uid, owner.gid);
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameWhenFree(staged, path);
  } finally {
    remove(staged);
  }
}

/**
 * On Windows a rename fails while a virus scanner or an editor has either file open, which is mostly for a moment:
 * https://github.com/isaacs/node-graceful-fs#improvements-over-fs-module
 */
function renameWhenFree(from: string, to: string): void {
  const busyCodes = process.platform === 'win32' ? ['EPERM', 'EBUSY', 'EACCES'] : ['EPERM', 'EBUSY'];
  for (const ms of RENAME_WAITS_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!busyCodes.includes(errorCode(error) ?? '')) throw error;
      sleepSync(ms);
    }
  }
  renameSync(from, to);
}

/** Tells a file that another process is still writing from one that a killed process left. */
function isOtherLiveProcess(pid: number): boolean {
  return pid !== process.pid && attempt(() => process.kill(pid, 0)) === true;
}

/** Whether writing this would change anything. */
export function differs(absolute: string, content: string | Buffer, executable = false): boolean {
  return !readBytes(absolute)?.equals(Buffer.from(content)) || (executable && !isExecutable(absolute));
}

export function moveFile(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameWhenFree(from, to);
}

export function remove(absolute: string): void {
  rmSync(absolute, { force: true, recursive: true, maxRetries: 5 });
}

/** Removes a file, and the folders above it that this leaves empty, up to `stop`. */
export function removeAndTidy(absolute: string, stop: string): void {
  remove(absolute);
  for (let folder = dirname(absolute); folder.length > stop.length; folder = dirname(folder)) {
    if (listFolder(folder).length > 0 || !statSync(folder, { throwIfNoEntry: false })) return;
    rmdirSync(folder);
  }
}
