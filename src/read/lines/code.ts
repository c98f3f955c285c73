// Source code as words and operators, without what a formatter may change: white space, quotes, commas, semicolons,
// parentheses and braces. This lets a line be found again after it was indented, wrapped or moved.

import { groupBy, must } from '../../system/collections.ts';

/** A piece of a text, from the space before its first token to the space after its last. */
export interface Span {
  start: number;
  end: number;
}

export interface CodeLine extends Span {
  /** Its tokens, each between two spaces. */
  text: string;
  source: string;
}

export interface Code {
  /** All tokens, each between two spaces. */
  text: string;
  /** The lines that have a token. */
  lines: CodeLine[];
}

/** The text before and after a span. It tells equal lines apart. */
export type Surroundings = [before: string, after: string];

// A comment's marker is a token, so that a line which is commented out has changed.
// All beyond ASCII counts as letters, since a pattern with Unicode classes takes a millisecond to compile.
const WORD = /[\w\u00c0-\ufefe]+/g;
const TOKEN = /[\w\u00c0-\ufefe]+|[^\s'"`,;(){}]/g;
const SURROUNDING_LENGTH = 120;

export function parseCode(source: string): Code {
  const lines: CodeLine[] = [];
  let text = ' ';
  for (const line of source.split('\n')) {
    const tokens = line.match(TOKEN)?.join(' ');
    if (!tokens) continue;
    const start = text.length - 1;
    text += `${tokens} `;
    lines.push({ start, end: text.length, text: ` ${tokens} `, source: line });
  }
  return { text, lines };
}

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

export function findSpans({ text }: Code, wanted: string): Span[] {
  const spans: Span[] = [];
  for (let start = text.indexOf(wanted); start !== -1; start = text.indexOf(wanted, start + 1))
    spans.push({ start, end: start + wanted.length });
  return spans;
}

export function surroundingsOf({ text }: Code, { start, end }: Span): Surroundings {
  return [
    text.slice(Math.max(0, start - SURROUNDING_LENGTH), start),
    text.slice(end, end + SURROUNDING_LENGTH),
  ];
}

/** For how many characters two places go on alike, backward and forward. */
export function likeness([before, after]: Surroundings, [otherBefore, otherAfter]: Surroundings): number {
  let [back, forward] = [0, 0];
  while (back < before.length && before.at(-1 - back) === otherBefore.at(-1 - back)) back++;
  while (forward < after.length && after[forward] === otherAfter[forward]) forward++;
  return back + forward;
}

/** The whole lines that a span lies in. */
export function widenToLines({ lines }: Code, { start, end }: Span): Span {
  return {
    start: must(lines.findLast((line) => line.start <= start)).start,
    end: must(lines.find((line) => line.end >= end)).end,
  };
}

/** The lines of one version that the other has fewer of. A quick first step: `isKept` decides. */
export function linesNotIn(code: Code, other: Code): CodeLine[] {
  const others = groupBy(other.lines, ({ text }) => text);
  return [...groupBy(code.lines, ({ text }) => text)]
    .filter(([text, lines]) => lines.length > (others.get(text)?.length ?? 0))
    .flatMap(([, lines]) => lines);
}

/** Whether some whole lines are in another version too, however they are laid out there. */
export function isKept(code: Code, span: Span, other: Code): boolean {
  const text = code.text.slice(span.start, span.end);
  const [before, after] = surroundingsOf(code, span);
  // Where lines were joined, the neighbouring token is the same. Any other neighbour was added to the line.
  const [previous, next] = [before.slice(before.lastIndexOf(' ')), after.slice(0, after.indexOf(' ') + 1)];
  const findWhole = (version: Code) =>
    findSpans(version, text).filter((found) => {
      const lines = widenToLines(version, found);
      const beginsAlike = previous !== '' && version.text.endsWith(previous, found.start);
      const endsAlike = next !== '' && version.text.startsWith(next, found.end);
      return (lines.start === found.start || beginsAlike) && (lines.end === found.end || endsAlike);
    });
  const [ours, theirs] = [findWhole(code), findWhole(other)];
  if (theirs.length >= ours.length) return true;
  // Of several equal lines, some are gone. Each that is left stands for the one whose surroundings are most like its own.
  const unpaired = new Set(ours);
  for (const kept of theirs)
    unpaired.delete(must(mostAlike(code, [...unpaired], surroundingsOf(other, kept))));
  return ![...unpaired].some(({ start }) => start === span.start);
}

export function mostAlike(code: Code, spans: readonly Span[], wanted: Surroundings): Span | undefined {
  const scores = spans.map((span) => likeness(surroundingsOf(code, span), wanted));
  return spans[scores.indexOf(scores.reduce((a, b) => Math.max(a, b), 0))];
}
