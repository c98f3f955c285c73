import { lastFilled } from '../../core/markdown/lines.ts';
import { type DebugLog, type Entry, formatId } from './parse.ts';

/** A log cut into pieces that can be put in another order. Line ends are LF. */
export interface Pieces {
  /** What comes before the first entry. */
  head: string;
  /** Each with whatever follows it up to the next, less the blank lines at its end. */
  blocks: Map<Entry, string>;
  /** The blank lines that followed each. */
  gaps: Map<Entry, string>;
  /** What comes after the last entry. */
  tail: string;
}

export function cutIntoPieces({ text, entries }: DebugLog): Pieces {
  const piece = (start: number, end?: number) => text.slice(start, end).replace(/\r\n?/g, '\n');
  const pieces: Pieces = {
    head: piece(0, entries[0]?.heading.start),
    blocks: new Map(),
    gaps: new Map(),
    tail: '\n',
  };
  for (const [index, entry] of entries.entries()) {
    const next = entries[index + 1]?.heading.start;
    const whole = piece(entry.heading.start, next ?? (lastFilled(text, entry.lines) ?? entry.heading).next);
    const block = whole.trimEnd();
    pieces.blocks.set(entry, block);
    if (next === undefined) pieces.tail = piece(entry.heading.start).slice(block.length);
    else pieces.gaps.set(entry, whole.slice(block.length));
  }
  return pieces;
}

/** Puts blocks between a head and a tail. A block with no gap of its own gets one blank line. */
export function joinPieces(
  { head, tail }: Pieces,
  blocks: readonly { text: string; gap?: string | undefined }[],
): string {
  if (blocks.length === 0) return head;
  const body = blocks
    .map(({ text, gap = '\n\n' }, index) => (index < blocks.length - 1 ? text + gap : text))
    .join('');
  return head + body + tail;
}

/** Rewrites the ids in a text, all in one pass. One that is part of a file's name stays, as the file does. */
export function replaceIds(text: string, numbers: ReadonlyMap<number, number>): string {
  if (numbers.size === 0) return text;
  return text.replace(/(?<![\w/])DL-(\d{3,})\b(?!\.\w)/g, (id, digits: string) => {
    const number = numbers.get(Number(digits));
    return number === undefined ? id : formatId(number);
  });
}
