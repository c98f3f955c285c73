import { oneLine, splitLines } from '../../system/text.ts';
import { scanLines } from './lines.ts';

const SENTINEL = /\b(?:TODO|FIXME|XXX):|\bPLACEHOLDER\b/;
const FILLER = /^(?:todo|tbd|tba|wip|fixme|xxx|placeholder)?$/i;
const LATER = /\bfill(?:ed)? (?:(?:this|it|me) )?in later\b/i;
// A heading, a rule or setext underline, or a `**Field:**` marker.
const STRUCTURE = /^(\s*)(#(?=#*(?:\s|$))|[-=*_](?=[-=*_\s]*$)|\*(?=\*[^*]+(?::\*\*|\*\*:|\*\*\s*$)))/;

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

/** Escapes what Markdown or a log would take for structure. Code fences that close are kept as they are. */
export function escapeProse(text: string): string {
  // Comments are defused first, so that the scan sees only fences.
  const raw = splitLines(text.trim());
  const scan = scanLines(raw.join('\n').replaceAll('<!--', '<!  '));
  const fenced = (index: number) =>
    scan.lines[index]?.fenced && index + 1 < (scan.unclosed?.line ?? Infinity);
  return raw.map((line, index) => (fenced(index) ? line : escapeLine(line))).join('\n');
}

/** Escapes a text for a place within one line. */
export function escapeInline(text: string): string {
  return escapeLine(oneLine(text));
}

/** Undoes `escapeProse`, for showing a record to a reader. */
export function unescapeProse(text: string): string {
  return text.includes('\\')
    ? text.replace(/^([ \t]*)\\([#=*_`~<-])/gm, '$1$2').replaceAll('<\\!--', '<!--')
    : text;
}

/** A path as inline code. */
export function codeSpan(text: string): string {
  const flat = text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replaceAll('<!--', '<\\!--');
  return flat.includes('`') ? `\`\` ${flat.replace(/`+/g, '`')} \`\`` : `\`${flat}\``;
}

/** The contents of a text's inline code. */
export function codeSpans(text: string): string[] {
  return [...text.matchAll(/`` (.{1,4096}?) ``|`([^`\n]+)`/g)].map((match) =>
    (match[1] ?? match[2] ?? '').trim(),
  );
}

function escapeLine(line: string): string {
  return line
    .replaceAll('<!--', '<\\!--')
    .replace(STRUCTURE, '$1\\$2')
    .replace(/^(\s*)(```|~~~|<{7})/, '$1\\$2');
}
