import { oneLine, splitLines } from '../../system/text.ts';
import { escapeLine, wrapInBackticks } from './inline.ts';
import { joinBlocks, readBlocks, writeBlocks } from './layout.ts';
import { scanLines } from './lines.ts';

const SENTINEL = /\b(?:TODO|FIXME|XXX):|\bPLACEHOLDER\b/;
const FILLER = /^(?:todo|tbd|tba|wip|fixme|xxx|placeholder)?$/i;
const LATER = /\bfill(?:ed)? (?:(?:this|it|me) )?in later\b/i;

/** The `TODO:`-style marker in a text, if it has one. */
export function findSentinel(text: string): string | undefined {
  return SENTINEL.exec(text)?.[0];
}

/** Whether a text is only a stand-in for the author's words. A marker quoted as code is not one. */
export function isPlaceholder(text: string): boolean {
  const prose = scanLines(text)
    .lines.filter((line) => !line.fenced)
    .map((line) => line.text.replace(/`[^`]*`/g, 'code'))
    .join('\n');
  return SENTINEL.test(prose) || LATER.test(prose) || hasNoWords(text);
}

/** Whether a text holds nothing but template slots, filler and punctuation. */
export function hasNoWords(text: string): boolean {
  return splitLines(text).every((line) => {
    const content = line.trim().replace(/^(?:#+\s+)?(?:[-*+]\s+|\d+\.\s+)?/, '');
    const isSlot = /^(?:<(?!https?:)[^<>]*>|\[[^[\]]*\]|\{[^{}]*\}|\{\{[^{}]*\}\})\.?$/.test(content);
    return isSlot || FILLER.test(content.replace(/[^\p{L}\p{N}\p{Extended_Pictographic}]/gu, ''));
  });
}

/** A text, or nothing if it is only a stand-in. */
export function ownWords(text: string): string {
  // In a free-form log, a marker further on is a note to self, and no unfinished record.
  return hasNoWords(text) || /^(?:TODO|FIXME|XXX):|^PLACEHOLDER\b|^fill in later/i.test(text) ? '' : text;
}

/** The file paths that a text mentions. */
export function pathsIn(text: string): string[] {
  const words = text
    .split(/[\s`"'(),;<>[\]]+/)
    .filter((word) => word.length < 300 && word.includes('.') && !word.includes('://'));
  const paths = words
    .map((word) => word.replace(/[.:!?]$/, ''))
    .filter((word) => /^[\w@./-]+\w\.[a-z]\w{0,5}$/.test(word));
  return [...new Set(paths)];
}

/** A user's text as Markdown that no log takes for structure, and that Prettier, MDX and VitePress accept. */
export function escapeProse(text: string): string {
  return joinBlocks(writeBlocks(text));
}

/** Escapes a text for a place within one line, with its white space made plain. */
export function escapeInline(text: string): string {
  return escapeTitle(oneLine(text));
}

/** The same with its white space kept. A heading would lose the #s at its end. */
export function escapeTitle(text: string): string {
  return escapeLine(splitLines(text.trim()).join('\n')).replace(/ (#+)$/, ' \\$1');
}

/** Undoes `escapeProse` and `escapeInline`, for showing a record to a reader. */
export function unescapeProse(text: string): string {
  return /\\|&#|```|<code/.test(text) ? readBlocks(text) : text;
}

/** A path as inline code. */
export function codeSpan(text: string): string {
  return wrapInBackticks(flatten(text).replaceAll('<!--', '<\\!--'));
}

/** The same for a page that a documentation site may build. */
export function pageCodeSpan(text: string): string {
  return escapeLine(wrapInBackticks(flatten(text)));
}

/** The contents of a text's inline code. */
export function codeSpans(text: string): string[] {
  return [...text.matchAll(/``(?!`)(.{1,4096}?)(?<!`)``(?!`)|`([^`\n]+)`/g)].map((match) =>
    (match[1] ?? match[2] ?? '').trim(),
  );
}

function flatten(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replace(/`+/g, '`');
}
