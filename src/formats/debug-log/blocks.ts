import { lastNonBlankLine } from '../../core/markdown/document.ts';
import { toLf } from '../../core/markdown/edit.ts';
import { type DebugLog, type Entry, formatId } from './parse.ts';

/** The text of one entry, with whatever follows it up to the next. Line ends are LF. */
export interface Block {
  text: string;
  /** The blank lines below it. Default: one. */
  gap?: string;
}

/** A log split into blocks that can be put in another order. */
export interface SplitLog {
  /** What comes before the first entry. */
  head: string;
  blocks: Map<Entry, Block>;
  /** What comes after the last entry. */
  tail: string;
}

export function splitIntoBlocks({ text, entries }: DebugLog): SplitLog {
  const slice = (start: number, end?: number) => toLf(text.slice(start, end));
  const split: SplitLog = { head: slice(0, entries[0]?.heading.start), blocks: new Map(), tail: '\n' };
  for (const [index, entry] of entries.entries()) {
    const next = entries[index + 1]?.heading.start;
    const own = slice(entry.heading.start, next ?? lastNonBlankLine(text, entry).next).trimEnd();
    const below = slice(entry.heading.start, next).slice(own.length);
    const block: Block = { text: own };
    if (next === undefined) split.tail = below;
    else block.gap = below;
    split.blocks.set(entry, block);
  }
  return split;
}

/** Puts blocks between a log's head and its tail. */
export function joinBlocks({ head, tail }: Omit<SplitLog, 'blocks'>, blocks: readonly Block[]): string {
  if (blocks.length === 0) return head;
  const texts = blocks.map(({ text, gap = '\n\n' }, index) =>
    index < blocks.length - 1 ? text + gap : text,
  );
  return head + texts.join('') + tail;
}

/** Rewrites the ids in a text, all in one pass. An id in a file's name stays, because the file is not renamed. */
export function replaceIds(text: string, numbers: ReadonlyMap<number, number>): string {
  if (numbers.size === 0) return text;
  return text.replace(/(?<![\w/])DL-(\d{3,})\b(?!\.\w)/g, (id, digits: string) => {
    const number = numbers.get(Number(digits));
    return number === undefined ? id : formatId(number);
  });
}
