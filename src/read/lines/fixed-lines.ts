// The lines that a fix wrote, described so that they can be found in a later version of the code.

import { isTestFile } from '../../core/test-paths.ts';
import { isLockfile, isProse, isTestData } from '../../gate/trivia/paths.ts';
import { isDefined, memoize, must } from '../../system/collections.ts';
import type { Code, CodeLine, Span, Surroundings } from './code.ts';
import {
  findSpans,
  isKept,
  likeness,
  linesNotIn,
  mostAlike,
  surroundingsOf,
  widenToLines,
  wordsOf,
} from './code.ts';

/** One file before and after a change. A file that is not there is empty. */
export interface Edit {
  path: string;
  before: Code;
  after: Code;
}

export interface FixedLine {
  path: string;
  /** The line's tokens. */
  text: string;
  /** The part that the fix added, where it changed a line. It is still found after a rename elsewhere in that line. */
  added?: string | undefined;
  /** Its longest piece that a formatter would leave as it is, for a plain search of all files. */
  piece: string;
  surroundings: Surroundings;
  /** The surroundings of the equal lines in the file. */
  equals: Surroundings[];
}

// A commit that writes more than this is mostly not the fix.
const MAX_LINES = 400;
const MAX_EQUAL_LINES = 20;
const IMPORT =
  /^\s*(?:import[\s{*"']|from\s+\S+\s+import\b|(?:export\s.*|\}\s*)from\s+["']|(?:pub\s+)?use\s+[\w\\:{}*, ]+;?\s*$|using\s+[\w. =]+;|#\s*(?:include|import)\b|require(?:_relative|_once)?\b|(?:const|let|var)\s[^=]+=\s*require\(|package\s+[\w.]+;?\s*$|(?:\w+\s+)?"[\w.-]+(?:\/[\w.-]+)+"\s*$)/;
const COMMENT = /^\s*(?:\/\/|\/\*|\*(?:\s|\/|$)|#(?:\s|$)|--\s|<!--)/;
const KEYWORD =
  /^(?:return|else|try|catch|except|finally|do|then|fi|done|end|break|continue|pass|default|true|false|null|nil|none|undefined|err|error|e|if|ok|this|self|[01])$/i;

/** Whether the lines of such a file can be what fixed a bug. */
export function mayHoldFix(path: string): boolean {
  return !isLockfile(path) && !isProse(path);
}

/** Leaves out imports, comments, braces, and lines that the fix only moved or laid out anew. */
export function findFixedLines(edits: readonly Edit[]): FixedLine[] {
  const outsideTests = edits.filter(({ path }) => !isTestFile(path) && !isTestData(path));
  const candidates = (outsideTests.length > 0 ? outsideTests : edits).flatMap((edit) =>
    linesNotIn(edit.after, edit.before).map((line) => ({ edit, line })),
  );
  if (candidates.length > MAX_LINES) return [];
  const removedFrom = memoize((edit: Edit) => linesNotIn(edit.before, edit.after));
  const reversed = new Map(edits.map((edit) => [edit, { ...edit, before: edit.after, after: edit.before }]));
  const found: FixedLine[] = [];
  for (const { edit, line } of candidates) {
    const equals = findSpans(edit.after, line.text).filter(({ start }) => start !== line.start);
    if (!saysSomething(line) || equals.length > MAX_EQUAL_LINES) continue;
    if (!isChanged(must(reversed.get(edit)), line, [...reversed.values()])) continue;
    found.push({
      path: edit.path,
      text: line.text,
      added: findAddedPart(line, removedFrom(edit), edit.after),
      piece: longestPiece(line.source),
      surroundings: surroundingsOf(edit.after, line),
      equals: equals.map((span) => surroundingsOf(edit.after, span)),
    });
  }
  return found;
}

/** Where a fixed line is in some code now. */
export function locate(line: FixedLine, code: Code): Span | undefined {
  for (const text of [line.text, line.added].filter(isDefined)) {
    const spans = findSpans(code, text).filter((span) => {
      const here = surroundingsOf(code, span);
      return line.equals.every((equal) => likeness(here, equal) <= likeness(here, line.surroundings));
    });
    const best = mostAlike(code, spans, line.surroundings);
    if (best) return widenToLines(code, best);
  }
  return undefined;
}

/** The same in a file that the fix did not write it to, where a short line may be equal by chance. */
export function locateMoved(line: FixedLine, code: Code): Span | undefined {
  const span = locate(line, code);
  const isLong = wordsOf(line.text).filter((word) => !KEYWORD.test(word)).length >= 4;
  return span && (isLong || likeness(surroundingsOf(code, span), line.surroundings) >= 16) ? span : undefined;
}

/** Whether an edit changes some of its lines. To lay them out anew, or to move them to another of the files, is no change. */
export function isChanged(edit: Edit, span: Span, all: readonly Edit[]): boolean {
  if (isKept(edit.before, span, edit.after)) return false;
  const text = edit.before.text.slice(span.start, span.end);
  return !all.some(
    (other) => other !== edit && findSpans(other.after, text).length > findSpans(other.before, text).length,
  );
}

function saysSomething({ source, text }: CodeLine): boolean {
  if (source.length > 1000 || IMPORT.test(source) || COMMENT.test(source)) return false;
  const words = wordsOf(text);
  // One word alone is an item of a list, unless it is called.
  return words.some((word) => !KEYWORD.test(word)) && (words.length > 1 || source.includes('('));
}

function findAddedPart(line: CodeLine, removed: readonly CodeLine[], code: Code): string | undefined {
  const tokens = line.text.trim().split(' ');
  const parts = removed.slice(0, MAX_LINES).map(({ text }) => {
    const old = text.trim().split(' ');
    const from = tokens.findIndex((token, at) => token !== old[at]);
    const to = tokens.findLastIndex((token, at) => token !== old[at - tokens.length + old.length]);
    return tokens.slice(from, to + 1);
  });
  const shortest = parts.sort((a, b) => a.length - b.length)[0];
  const part = shortest && ` ${shortest.join(' ')} `;
  const isDistinctive = part && part !== line.text && wordsOf(part).length >= 3;
  return isDistinctive && findSpans(code, part).length === 1 ? part : undefined;
}

function longestPiece(source: string): string {
  return source
    .split(/['"`,;(){}]/)
    .map((piece) => piece.trim())
    .reduce((longest, piece) => (piece.length > longest.length ? piece : longest));
}
