import { proseWidth, style } from './output.ts';

const LABEL_WIDTH = 9;
const MARKS = /[\ufdd0-\ufddb]/g;

/** Lines whose cells are padded into columns. */
export function columns(rows: string[][], indent = '  '): string[] {
  const width = (cell: string) => cell.replace(MARKS, '').length;
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, width(cell));
  }
  return rows.map((row) => {
    const cells = row.map((cell, index) => cell + ' '.repeat((widths[index] ?? 0) - width(cell)));
    return (indent + cells.join('  ')).trimEnd();
  });
}

/** The first items of a list, and a line that counts the rest. */
export function limit(lines: string[], most: number): string[] {
  if (lines.length <= most + 1) return lines;
  return [...lines.slice(0, most), style.dim(`  … and ${lines.length - most} more`)];
}

/** Wraps prose at spaces, keeping its own line breaks. */
export function wrap(text: string, width: number, indent = ''): string[] {
  return text.split('\n').flatMap((paragraph) => {
    const lines: string[] = [];
    let line = '';
    for (const word of paragraph.split(' ')) {
      if (line && indent.length + line.length + 1 + word.length > width) {
        lines.push(line);
        line = word;
      } else line = line ? `${line} ${word}` : word;
    }
    return [...lines, line].map((each) => (indent + each).trimEnd());
  });
}

/** A line of keys and what each does. */
export function keyMenu(...choices: ([key: string, action: string] | undefined)[]): string {
  return choices
    .flatMap((choice) => (choice ? `${style.cyan(`[${choice[0]}]`)} ${choice[1]}` : []))
    .join('   ');
}

/** Lines under a label in the margin. */
export function labelledLines(label: string, lines: string[]): string[] {
  return lines.map((line, index) =>
    `  ${style.dim((index === 0 ? label : '').padEnd(LABEL_WIDTH))}${line}`.trimEnd(),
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
