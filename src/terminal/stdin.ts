import { readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { errorCode } from '../base/errors.ts';
import { decode, refuseOversize } from '../files/encoding.ts';

/** All of standard input; empty if it is a terminal or closed. */
export async function readStdin(): Promise<string> {
  if (isatty(0)) return '';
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
      await new Promise((resume) => setTimeout(resume, 5));
    }
  }
  return decode('standard input', Buffer.concat(chunks)).text;
}
