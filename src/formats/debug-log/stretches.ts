import type { LogFile, LogPart } from '../../core/format.ts';
import { scanLines } from '../../core/markdown/lines.ts';
import { lineCounter } from '../../system/text.ts';
import { toRecord } from './fields.ts';
import { type DebugLog, parseDebugLog } from './parse.ts';

const HEADING = /\n### DL-\d{3,} [—–-] /y;

/** A stretch of the log that parses the same alone as in place: as a rule, one entry. */
export interface Stretch extends LogPart {
  parse(): DebugLog;
}

/** Cuts a log at its entries without parsing them, so that a reader of a few pays for a few. */
export function* cutLog(file: LogFile): Generator<Stretch> {
  const { text } = file;

  const lineAt = lineCounter(text);
  const isIn = (mark: string) => {
    let next = text.indexOf(mark);
    return (start: number, end: number) => {
      if (next !== -1 && next < start) next = text.indexOf(mark, start);
      return next !== -1 && next < end;
    };
  };
  const [hasTicks, hasTildes, hasComment] = [isIn('```'), isIn('~~~'), isIn('<!--')];
  const hasLoneCr = text.includes('\r') && /\r(?!\n)/.test(text);
  for (let start = 0; start < text.length; ) {
    let end = hasLoneCr ? text.length : nextHeading(text, start);
    // A fence or comment that is still open may hide the headings below, so the rest stays in one piece.
    const part = text.slice(start, end);
    const mayBeOpen =
      hasTicks(start, end) ||
      hasTildes(start, end) ||
      (hasComment(start, end) && part.lastIndexOf('<!--') > part.lastIndexOf('-->'));
    if (mayBeOpen && scanLines(part).unclosed) end = text.length;
    const from = start;
    const line = () => lineAt(from);
    const parse = () => parseDebugLog(file, scanLines(text, from, line(), end));
    yield { start, end, line, parse, records: () => parse().entries.map((entry) => toRecord(file, entry)) };
    start = end;
  }
}

function nextHeading(text: string, from: number): number {
  // Searching for the rare character is far quicker than for the line break before it.
  for (let at = text.indexOf('### DL-', from + 1); at !== -1; at = text.indexOf('### DL-', at + 1)) {
    HEADING.lastIndex = at - 1;
    if (HEADING.test(text)) return at;
  }
  return text.length;
}
