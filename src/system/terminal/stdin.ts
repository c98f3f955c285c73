import { readSync } from 'node:fs';
import { decode, refuseOversize } from '../encoding.ts';
import { errorCode } from '../errors.ts';
import { isTerminal, pause } from './output.ts';

/** All of standard input as text; empty if it is a terminal or closed. */
export function readStdin(): string {
  return decode('standard input', readStdinBytes()).text;
}

export function readStdinBytes(): Buffer {
  if (isTerminal(0)) return Buffer.alloc(0);
  const chunks: Buffer[] = [];
  for (let size = 0; ; ) {
    const chunk = Buffer.allocUnsafe(65_536);
    try {
      const count = readSync(0, chunk);
      if (count === 0) break;
      chunks.push(chunk.subarray(0, count));
      size += count;
      refuseOversize('standard input', size);
    } catch (error) {
      if (['EOF', 'EBADF'].includes(errorCode(error) ?? '')) break;
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
  return Buffer.concat(chunks);
}
