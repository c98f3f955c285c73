import template from '../../../templates/journal.md?raw';
import { replaceSpan, splice } from '../../core/markdown/edit.ts';
import { parseFrontmatter } from '../../core/markdown/frontmatter.ts';
import type { Line } from '../../core/markdown/lines.ts';
import { isDefined } from '../../system/collections.ts';
import type { Journal } from './parse.ts';

const CANONICAL = template.trimEnd().split(/\n+/);
const SHAPES = [
  /^#\sDev\sLog$/i,
  /^<!--\s?SKILL_DEVLOG_ATTRIBUTION=.*-->$/,
  /^<!--\s?Rule:\sNever\spaste\ssecrets.*-->$|^>\s?Rule:\sNever\spaste\ssecrets[^.]{0,60}\.?$/,
  /^<!--\s?DEVLOG_ANCHOR\s?-->$/,
];

/** Whether the file has all four of its opening lines, in any order, as older files do. */
export function hasHeader(journal: Journal): boolean {
  return findHeader(journal).every((lines) => lines.length > 0);
}

/** Whether it has an opening line that only this format has. Any file may be titled "Dev Log". */
export function hasAnchor(journal: Journal): boolean {
  return findHeader(journal).some((lines, index) => index > 0 && lines.length > 0);
}

/** The text with its four opening lines in place. A comment keeps its words, and frontmatter its place. */
export function restoreHeader(journal: Journal): string {
  const { text, lines } = journal;
  const found = findHeader(journal);
  const top = parseFrontmatter(text)?.bodyStart ?? 0;
  const opening = lines.filter((line) => line.start >= top && contentOf(line) !== '').slice(0, SHAPES.length);
  const isInPlace = (line: Line | undefined, index: number) =>
    line && line === opening[index] && !line.text.startsWith('>');
  if (found.every(([line], index) => isInPlace(line, index))) return text;
  const header = CANONICAL.map((standard, index) => found[index]?.[0]?.comment?.trim() ?? standard);
  const misplaced = found
    .map(([line]) => line)
    .filter(isDefined)
    .filter((line) => line.start >= top);
  const removals = misplaced.map((line) => ({ start: line.start, end: line.next, text: '' }));
  const rest = splice(text, removals)
    .slice(top)
    .replace(/^\s*[\r\n]/, '');
  return (
    replaceSpan(text, top, text.length, `${header[0]}\n\n${header.slice(1).join('\n')}\n${rest && '\n'}`) +
    rest
  );
}

function findHeader({ lines }: Journal): Line[][] {
  const candidates = lines.filter(
    (line) => !line.fenced && (line.comment !== undefined || /^[#>]/.test(line.text)),
  );
  return SHAPES.map((shape) => candidates.filter((line) => shape.test(contentOf(line))));
}

function contentOf(line: Line): string {
  return line.comment?.trim() ?? line.text;
}
