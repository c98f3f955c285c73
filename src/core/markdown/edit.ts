import { UserError } from '../../system/errors.ts';
import { keptApart } from './layout.ts';
import type { Line, Scan } from './lines.ts';

export interface Splice {
  start: number;
  end: number;
  /** With LF line ends; they are written as the file has them. */
  text: string;
}

/** Replaces spans that do not overlap, and keeps every other character. */
export function splice(source: string, splices: readonly Splice[]): string {
  const eol = lineEnding(source);
  let result = '';
  let at = 0;
  for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(at, Math.max(at, start)) + text.replaceAll('\n', eol);
    at = Math.max(at, end);
  }
  return result + source.slice(at);
}

/** Replaces one span. An empty span inserts. */
export function replaceSpan(source: string, start: number, end: number, text: string): string {
  return splice(source, [{ start, end, text }]);
}

/** A whole new text for a file, with the line ends that the file has. */
export function replaceContent(source: string, text: string): string {
  return replaceSpan(source, 0, source.length, text);
}

/** Adds a block to the end of a file, after a blank line. */
export function appendBlock(source: string, block: string): string {
  const breaks = source.slice(source.trimEnd().length).match(/\r\n|\n|\r/g)?.length ?? 0;
  const gap = source === '' ? '' : '\n'.repeat(Math.max(/[\r\n]$/.test(source) ? 0 : 1, 2 - breaks));
  return splice(source, [insertAt(source.length, `${gap}${keptApart(source, block)}\n`)]);
}

export function insertAt(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** Inserts whole lines below a line. */
export function insertBelow(source: string, line: Line, lines: string): Splice {
  const ended = /[\r\n]/.test(source.charAt(line.next - 1));
  return insertAt(line.next, `${ended ? '' : '\n'}${lines}\n`);
}

/** Replaces the visible text of a line. A comment at its end stays. */
export function replaceLine(line: Line, text: string): Splice {
  return { start: line.start, end: line.start + line.text.length, text };
}

export function toLf(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Text added after an unclosed fence or comment would vanish into it, and a file in mid-merge has two meanings. */
export function refuseUnreadable(path: string, { unclosed, conflict }: Omit<Scan, 'lines'>): void {
  if (conflict) throw cannotWrite(path, conflict, 'there is an unresolved merge conflict');
  if (unclosed) throw cannotWrite(path, unclosed.line, `this ${unclosed.kind} is never closed`);
}

export function cannotWrite(path: string, line: number, cause: string): UserError {
  return new UserError(
    `${path}:${line}: ${cause}.`,
    'Nothing was changed. Correct that line, then try again.',
  );
}

/** The line end that most of the file uses. */
function lineEnding(text: string): string {
  if (!text.includes('\r')) return '\n';
  const count = (part: string) => text.split(part).length - 1;
  const [crlf, lf] = [count('\r\n'), count('\n')];
  if (lf === 0) return '\r';
  return crlf * 2 >= lf ? '\r\n' : '\n';
}
