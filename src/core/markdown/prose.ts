import { oneLine, splitLines } from '../../system/text.ts';
import { scanLines } from './lines.ts';

const SENTINEL = /\b(?:TODO|FIXME|XXX):|\bPLACEHOLDER\b/;
const FILLER = /^(?:todo|tbd|tba|wip|fixme|xxx|placeholder)?$/i;
const LATER = /\bfill(?:ed)? (?:(?:this|it|me) )?in later\b/i;
// A heading, a rule or setext underline, or a `**Field:**` marker.
const STRUCTURE = /^(\s*)(#(?=#*(?:\s|$))|[-=*_](?=[-=*_\s]*$)|\*(?=\*[^*]+(?::\*\*|\*\*:|\*\*\s*$)))/;
// A fence, a conflict marker or HTML that runs past blank lines, also behind the marker of a list item or quote.
const OPENER = /^([\s\d>*+.)-]*)(```|~~~|<{7}|<[?!]|<(?:pre|script|style|textarea)\b)/i;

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

/**
 * Escapes what Markdown or a log would take for structure. Code fences that close are kept as they are, if they
 * are still fences after `layOut`, which gives the text the form that it is stored in.
 */
export function escapeProse(text: string, layOut = (prose: string) => prose): string {
  const raw = splitLines(text.trim());
  // HTML is taken out first, so that the scan sees only fences.
  const scan = scanLines(raw.join('\n').replaceAll('<', 'x'));
  const fenced = (index: number) =>
    scan.lines[index]?.fenced && index + 1 < (scan.unclosed?.line ?? Infinity);
  const kept = layOut(raw.map((line, index) => (fenced(index) ? line : escapeLine(line))).join('\n'));
  // Right below a label, the first line may continue the label's paragraph.
  return isOnlyProse(kept) && isOnlyProse(`Label\n${kept}`) ? kept : layOut(raw.map(escapeLine).join('\n'));
}

/** Escapes a text for a place within one line. A heading would lose the #s at its end. */
export function escapeInline(text: string): string {
  return escapeLine(oneLine(text)).replace(/ (#+)$/, ' \\$1');
}

/** Undoes `escapeProse`, for showing a record to a reader. */
export function unescapeProse(text: string): string {
  if (!text.includes('\\')) return text;
  return text
    .replace(/^[ \t]*\\(?=[#=*_-])|^[ \t\d>*+.)-]*\\(?=[`~<])| \\(?=#+$)/gm, (lead) => lead.slice(0, -1))
    .replaceAll('<\\!--', '<!--');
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
  return line.replaceAll('<!--', '<\\!--').replace(STRUCTURE, '$1\\$2').replace(OPENER, '$1\\$2');
}

/** Whether all that needs escaping is in a fence, and a comment indented below the text would not be. */
function isOnlyProse(text: string): boolean {
  const { lines } = scanLines(`${text}\n  <!-- -->`);
  // A dash alone is the bullet of an item that begins with a fence.
  const isSafe = (line: string, index: number) =>
    lines[index]?.fenced || line === '-' || escapeLine(line) === line;
  return lines.at(-1)?.comment !== undefined && text.split('\n').every(isSafe);
}
