import { resolve } from 'node:path';
import { decode, type TextFile } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { readBytes } from '../system/read-files.ts';
import { readStdinBytes } from '../system/terminal/stdin.ts';

/** Reads the value of a flag that names a file, or `-` for standard input. */
export function readInput(flag: string, source: string): TextFile {
  if (source === '-') return decode('standard input', readStdinBytes());
  const bytes = readBytes(resolve(source), source);
  if (bytes) return decode(source, bytes);
  throw new UserError(
    `${source}: no such file.`,
    `Check the path after --${flag}, or pipe the text in with --${flag} -`,
  );
}
