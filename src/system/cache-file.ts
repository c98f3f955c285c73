// A cache file is a list of JSON values that can be read one by one. It opens with a table that has, for each value,
// its start, its length and its checksum.

import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import { checksum } from './checksum.ts';
import { attempt } from './errors.ts';

const ROW_BYTES = 12;

/** A cache file is missing, or is not what was written. */
export class DamagedCache extends Error {}

export interface CacheFile {
  path: string;
  /** The whole file, once it is in memory. */
  bytes?: Buffer;
}

/** The file in memory, where it can be read even if it cannot be saved. */
export function packCache(path: string, values: readonly unknown[]): Required<CacheFile> {
  const parts = values.map((value) => Buffer.from(JSON.stringify(value)));
  const table = Buffer.alloc(parts.length * ROW_BYTES);
  let start = table.length;
  for (const [index, part] of parts.entries()) {
    table.writeUInt32LE(start, index * ROW_BYTES);
    table.writeUInt32LE(part.length, index * ROW_BYTES + 4);
    table.writeInt32LE(checksumOf(basename(path), index, part), index * ROW_BYTES + 8);
    start += part.length;
  }
  return { path, bytes: Buffer.concat([table, ...parts]) };
}

/** Replaces the file in one step, for the sake of concurrent readers. Returns false where it cannot, as in a read-only folder. */
export function saveCache({ path, bytes }: Required<CacheFile>): boolean {
  const staged = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(staged, bytes);
    renameSync(staged, path);
    return true;
  } catch {
    attempt(() => rmSync(staged));
    return false;
  }
}

/** Throws `DamagedCache` unless the value is as it was written. */
export function readCacheValue<T>(file: CacheFile, index: number): T {
  return readCacheValues<T>(file, [index])[0] as T;
}

/** The same for several values, with the file opened once. */
export function readCacheValues<T>(file: CacheFile, indexes: readonly number[]): T[] {
  const parts = indexes.length === 0 ? [] : attempt(() => readParts(file, indexes));
  if (!parts) throw new DamagedCache(file.path);
  return parts.map((part) => JSON.parse(part.toString()) as T);
}

/** The one value of a small cache; undefined if it is absent or damaged. */
export function readCache<T>(path: string): T | undefined {
  return attempt(() => readCacheValue<T>({ path }, 0));
}

/** The file in memory, with the number of its values, if all of them are as they were written. */
export function loadCache(path: string): (CacheFile & { count: number }) | undefined {
  return attempt(() => {
    const file = { path, bytes: readFileSync(path) };
    const count = file.bytes.readUInt32LE(0) / ROW_BYTES;
    for (let index = 0; index === 0 || index < count; index++) readParts(file, [index]);
    return { ...file, count };
  });
}

function readParts({ path, bytes }: CacheFile, indexes: readonly number[]): Buffer[] {
  const name = basename(path);
  const [first, last] = [Math.min(...indexes), Math.max(...indexes)];
  const partsFrom = (readRange: (start: number, length: number) => Buffer) => {
    const rows = readRange(first * ROW_BYTES, (last - first + 1) * ROW_BYTES);
    return indexes.map((index) => {
      const row = (index - first) * ROW_BYTES;
      const part = readRange(rows.readUInt32LE(row), rows.readUInt32LE(row + 4));
      if (checksumOf(name, index, part) !== rows.readInt32LE(row + 8)) throw new DamagedCache(path);
      return part;
    });
  };
  if (bytes) return partsFrom((start, length) => bytes.subarray(start, start + length));
  const fd = openSync(path, 'r');
  try {
    const { size } = fstatSync(fd);
    return partsFrom((start, length) => {
      // A damaged table may ask for gigabytes.
      const range = Buffer.allocUnsafe(Math.min(length, size));
      return range.subarray(0, readSync(fd, range, 0, range.length, start));
    });
  } finally {
    closeSync(fd);
  }
}

/** The file's name and the value's place count too, so that one whole value never passes for another. */
function checksumOf(name: string, index: number, part: Buffer): number {
  return checksum(part) ^ checksum(Buffer.from(`${name} ${index}`));
}
