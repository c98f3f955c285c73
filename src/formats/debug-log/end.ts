import { isUtf8 } from 'node:buffer';
import { hidesNextHeading } from '../../core/markdown/lines.ts';
import { parseDebugLog } from './parse.ts';
import { DEBUG_LOG } from './vocabulary.ts';

const HEADING = '\n### DL-';
/** Each new entry costs a search of the whole log. */
const MAX_ENTRIES = 20;

/**
 * The offset of the last old entry, if what was appended after the first `old` bytes can be judged from there on.
 * Earlier text matters only where it has taken a number, is retired, or leaves a fence or HTML open.
 */
export function findEnd(bytes: Buffer, old: number): number | undefined {
  const start = bytes.subarray(0, old).lastIndexOf(HEADING) + 1;
  if (start === 0 || !isUtf8(bytes)) return undefined;
  const [earlier, text] = [bytes.subarray(0, start), bytes.toString('utf8', start)];
  if (/obsolete|supersedes/i.test(text)) return undefined;
  const [last, ...added] = parseDebugLog({ path: DEBUG_LOG, text }).entries;
  const first = last?.number;
  if (first === undefined || last?.offFormat || last?.heading.start !== 0 || added.length > MAX_ENTRIES)
    return undefined;
  const isNumbered = added.every(
    ({ number }, index) => number === first + index + 1 && !mentions(earlier, number),
  );
  return isNumbered && !leavesOpen(earlier) ? start : undefined;
}

function mentions(bytes: Buffer, number: number): boolean {
  const digits = String(number);
  return findOffsets(bytes, digits).some((at) =>
    /DL\W?0*$/i.test(bytes.toString('utf8', Math.max(0, at - 20), at)),
  );
}

function leavesOpen(bytes: Buffer): boolean {
  // HTML opens a block only after white space, and a comment that closes soon, on its own line, hides nothing.
  const mayOpen = (at: number) =>
    !/[!-~]/.test(String.fromCharCode(bytes[at - 1] ?? 0)) &&
    !/^<!--[^\r\n]*-->/.test(bytes.toString('latin1', at, at + 400));
  const marks = [
    ...findOffsets(bytes, '```'),
    ...findOffsets(bytes, '~~~'),
    ...findOffsets(bytes, '<').filter(mayOpen),
  ];
  let end = 0;
  for (const at of marks.sort((a, b) => a - b)) {
    if (at < end) continue;
    end = bytes.indexOf(HEADING, at) + 1 || bytes.length;
    if (hidesNextHeading(bytes.toString('utf8', bytes.lastIndexOf(HEADING, at) + 1, end))) return true;
  }
  return false;
}

function findOffsets(bytes: Buffer, text: string): number[] {
  const [wanted, places] = [Buffer.from(text), [] as number[]];
  for (let at = bytes.indexOf(wanted); at !== -1; at = bytes.indexOf(wanted, at + 1)) places.push(at);
  return places;
}
