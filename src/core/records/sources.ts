import { statSync } from 'node:fs';
import { join } from 'node:path';
import { memoize } from '../../system/collections.ts';
import { debug } from '../../system/debug.ts';
import { decode } from '../../system/encoding.ts';
import { attempt, explain } from '../../system/errors.ts';
import { readBytes } from '../../system/read-files.ts';
import type { LogFile, LogFormat, LogPart } from '../format.ts';
import { listLogFiles } from '../logs.ts';
import { notesRecords } from '../notes/records.ts';
import { isNotes } from '../notes.ts';
import { homeOf, type Workspace } from '../project.ts';
import { type LogRecord, NOTES } from '../record.ts';

/** Files whose records are cached together: one log's, or the notes. */
export interface Source {
  name: string;
  /** The folder that the paths count from. */
  home: string;
  /** The files or folders that hold all its files. None, if they may be anywhere. */
  roots: string[];
  list(): string[];
  /** Whether a file may be very long, so that no other file's change should make it be read again. */
  standsAlone(path: string): boolean;
  /** Reads a file from disk, unless its bytes are given. */
  read(path: string, bytes?: Buffer): LogFile | undefined;
  split(file: LogFile): Iterable<LogPart>;
}

const LONG_NOTES_BYTES = 100_000;
// Parsing more than this would keep an agent waiting after each change to the file.
const MAX_HOOK_BYTES = 2 * 1024 * 1024;

export function logSource(workspace: Workspace, format: LogFormat): Source {
  const home = homeOf(workspace, format);
  return {
    name: format.name,
    home,
    roots: format.roots,
    list: () => listLogFiles(workspace, format),
    standsAlone: (path) => format.roots.includes(path),
    read: (path, bytes) => readFile(home, path, bytes),
    split(file) {
      if (format.split && !isNotes(format, file)) return format.split(file);
      return asOnePart(file, () => (isNotes(format, file) ? notesRecords(file) : format.parse(file).records));
    },
  };
}

export function notesSource({ root }: Workspace, paths: readonly string[]): Source {
  const sizeOf = memoize((path: string) => attempt(() => statSync(join(root, path)).size) ?? 0);
  return {
    name: NOTES,
    home: root,
    roots: [],
    list: () => paths.filter((path) => !process.env.LOGHOOKS_HOOK || sizeOf(path) <= MAX_HOOK_BYTES),
    standsAlone: (path) => sizeOf(path) > LONG_NOTES_BYTES,
    read(path, bytes) {
      try {
        return readFile(root, path, bytes);
      } catch (error) {
        // Notes are not loghooks' files, so one that is too large or unreadable stops no command.
        if (!explain(error)) throw error;
        debug(`left out ${path}: ${String(error)}`);
        return undefined;
      }
    },
    split: (file) => asOnePart(file, () => notesRecords(file)),
  };
}

function readFile(home: string, path: string, bytes = readBytes(`${home}/${path}`, path)) {
  return bytes && decode(path, bytes);
}

function asOnePart({ text }: LogFile, records: () => LogRecord[]): LogPart[] {
  return [{ start: 0, end: text.length, line: () => 1, records }];
}
