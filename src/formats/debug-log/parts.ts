import type { LogFile, LogPart } from '../../core/format.ts';
import { hidesNextHeading, scanLines } from '../../core/markdown/lines.ts';
import type { LogRecord } from '../../core/record.ts';
import { lineCounter } from '../../system/text.ts';
import { toRecord } from './fields.ts';
import type { Entry } from './parse.ts';
import { type DebugLog, parseDebugLog } from './parse.ts';

const HEADING = /\n### DL-\d{3,} [—–-] /y;
/** Where a block may open, and a pattern that must match there. A comment that closes on its line hides nothing. */
const OPENERS = [
  ['```', /`/y],
  ['~~~', /~/y],
  ['<', /(?<!\S)<(?!!--[^<>\r\n]*-->)[a-zA-Z/!?]/y],
] as const;

/** A part of the log that parses the same alone as in place: as a rule, one entry. */
export interface DebugLogPart extends LogPart {
  parse(): DebugLog;
}

/** Cuts a log at its entries without parsing them, so that only the entries that are needed get parsed. */
export function* splitLog(file: LogFile): Generator<DebugLogPart> {
  const { text } = file;
  const lineAt = lineCounter(text);
  const openers = OPENERS.flatMap(([mark, pattern]) => findOffsets(text, mark, pattern)).sort(
    (a, b) => b - a,
  );
  const hasLoneCr = text.includes('\r') && /\r(?!\n)/.test(text);
  for (let start = 0; start < text.length; ) {
    let end = hasLoneCr ? text.length : nextHeading(text, start);
    const before = openers.length;
    while ((openers.at(-1) ?? end) < end) openers.pop();
    // A block that is still open may hide the headings below, so the rest stays in one piece.
    if (openers.length < before && hidesNextHeading(text.slice(start, end))) end = text.length;
    const from = start;
    const line = () => lineAt(from);
    const parse = () => parseDebugLog(file, scanLines(text, from, line(), end));
    yield { start, end, line, parse, records: () => parse().entries.map((entry) => toRecord(file, entry)) };
    start = end;
  }
}

function findOffsets(text: string, mark: string, pattern: RegExp): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(mark); at !== -1; at = text.indexOf(mark, at + mark.length)) {
    pattern.lastIndex = at;
    if (pattern.test(text)) places.push(at);
  }
  return places;
}

function nextHeading(text: string, from: number): number {
  // Searching for the rare character is far quicker than for the line break before it.
  for (let at = text.indexOf('### DL-', from + 1); at !== -1; at = text.indexOf('### DL-', at + 1)) {
    HEADING.lastIndex = at - 1;
    if (HEADING.test(text)) return at;
  }
  return text.length;
}

/** The entry behind a record, with the fields that a record leaves out. */
export function entryOf(record: LogRecord): Entry | undefined {
  return parseDebugLog(record, scanLines(record.text, 0, record.line)).entries[0];
}
