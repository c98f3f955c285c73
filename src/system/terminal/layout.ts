import stringWidth from 'string-width';
import { once } from '../collections.ts';
import { truncate } from '../text.ts';
import { proseWidth, render, style } from './output.ts';

const LABEL_WIDTH = 9;
/** Each of these takes one column. Text made of them is spared the library and the segmenter, which are slow to load. */
const NARROW = /^[ -~…—→█]*$/;
const segmenter = once(() => new Intl.Segmenter());

/** The columns that a text takes on a terminal. */
function widthOf(text: string): number {
  const shown = render(text, false).replaceAll('\t', ' ');
  if (NARROW.test(shown)) return shown.length;
  return graphemesOf(shown).reduce((sum, grapheme) => sum + stringWidth(grapheme), 0);
}

/** A text cut to a number of columns, for display. `truncate` counts characters, for what is stored. */
export function clip(text: string, width: number): string {
  if (NARROW.test(text)) return truncate(text, width);
  let [kept, used] = ['', 0];
  for (const grapheme of graphemesOf(text)) {
    used += widthOf(grapheme);
    if (used > width) return `${kept.trimEnd()}…`;
    if (used < width) kept += grapheme;
  }
  return text;
}

/** Lines whose cells are padded into columns. */
export function columns(rows: string[][], indent = '  '): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, widthOf(cell));
  }
  return rows.map((row) => {
    const cells = row.map((cell, index) => pad(cell, widths[index] ?? 0));
    return (indent + cells.join('  ')).trimEnd();
  });
}

/** The first items of a list, and a line that counts the rest. */
export function limit(lines: string[], most: number): string[] {
  if (lines.length <= most + 1) return lines;
  return [...lines.slice(0, most), style.dim(`  … and ${lines.length - most} more`)];
}

/** Wraps prose at spaces and between wide characters, keeping its own line breaks. */
export function wrap(text: string, width: number, indent = ''): string[] {
  return text.split('\n').flatMap((paragraph) => {
    const lines: string[] = [];
    let [line, used] = ['', indent.length];
    for (const word of paragraph.split(' ')) {
      for (const [index, piece] of piecesOf(word).entries()) {
        const added = line && index === 0 ? ` ${piece}` : piece;
        used += widthOf(added);
        if (line && used > width) {
          lines.push(line);
          [line, used] = [piece, indent.length + widthOf(piece)];
        } else line += added;
      }
    }
    return [...lines, line].map((each) => (indent + each).trimEnd());
  });
}

/** Keys and what each does, in lines that break only between them. */
export function menuLines(choices: readonly [key: string, action: string][], width: number): string[] {
  const lines: string[] = [];
  for (const [key, action] of choices) {
    const item = `${style.cyan(`[${key}]`)} ${action}`;
    const joined = `${lines.at(-1)}   ${item}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return lines;
}

/** Lines under a label in the margin. */
export function labelledLines(label: string, lines: string[]): string[] {
  return lines.map((line, index) =>
    `  ${style.dim(pad(index === 0 ? label : '', LABEL_WIDTH))}${line}`.trimEnd(),
  );
}

/** Texts under their labels, wrapped. An empty one is left out. */
export function labelledProse(texts: Record<string, string>, mostLines = Infinity): string[] {
  return Object.entries(texts).flatMap(([label, text]) =>
    text
      ? labelledLines(
          label,
          limit(wrap(text.replaceAll('**', ''), proseWidth() - LABEL_WIDTH - 2), mostLines),
        )
      : [],
  );
}

function pad(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

/** The parts of a word that a line may break between: next to a wide character, but not before a stop or comma. */
function piecesOf(word: string): string[] {
  if (NARROW.test(word)) return [word];
  const pieces = [''];
  let afterWide = false;
  for (const grapheme of graphemesOf(word)) {
    const isWide = widthOf(grapheme) > 1;
    if ((isWide || afterWide) && pieces[0] && !/^[\p{Po}\p{Pe}]/u.test(grapheme)) pieces.push('');
    pieces[pieces.length - 1] += grapheme;
    afterWide = isWide;
  }
  return pieces;
}

/** In short slices: on Node 20, the segmenter takes time quadratic in the length of its text. */
function graphemesOf(text: string): string[] {
  const graphemes: string[] = [];
  for (let at = 0; at < text.length; at += 256) {
    // The last grapheme may go on in this slice, and half a surrogate pair counts as one of its own.
    const slice = graphemes.splice(-2).join('') + text.slice(at, at + 256);
    for (const { segment } of segmenter().segment(slice)) graphemes.push(segment);
  }
  return graphemes;
}
