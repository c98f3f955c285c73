import stringWidth from 'string-width';
import { escapeInline } from './prose.ts';

/** A text as a cell of a table that Prettier formats and a documentation site may build. */
export function writePageCell(text: string): string {
  return escapeInline(text).replace(/\\.|\|/g, (found) => (found === '|' ? '\\|' : found));
}

/** The lines of a table with this header and these rows, padded as Prettier pads them. */
export function alignTable(lines: readonly string[]): string[] {
  const [header = [], ...rows] = lines.map((line) =>
    (line.slice(1).match(/(?:\\.?|[^\\|])+|(?<=\|)(?=\|)/g) ?? []).map((cell) => cell.trim()),
  );
  const widths = header.map((_, column) =>
    [header, ...rows].reduce((most, cells) => Math.max(most, stringWidth(cells[column] ?? '')), 3),
  );
  const pad = (cell: string, column: number) =>
    cell + ' '.repeat(Math.max(0, (widths[column] ?? 0) - stringWidth(cell)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(
    (cells) => `| ${cells.map(pad).join(' | ')} |`,
  );
}
