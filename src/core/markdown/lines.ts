import { type Block, BlockReader } from './blocks.ts';
import { isHiddenLine } from './layout.ts';

export interface Line {
  number: number;
  start: number;
  /** Where the next line starts. */
  next: number;
  /** Without its line end or trailing space. Comments are blanked out, so columns are kept. */
  text: string;
  /** In a code fence, its markers included, or a heading that an HTML block hides: content, but never structure. */
  fenced: boolean;
  /** The whole line, when an HTML comment begins it or it is a hidden line of loghooks'. */
  comment: string | undefined;
}

export interface Scan {
  lines: Line[];
  /** A fence or comment that hides the rest of the file. */
  unclosed?: { kind: 'code fence' | 'HTML comment'; line: number };
  /** The line of a merge conflict's first marker. */
  conflict?: number;
}

/** Splits Markdown into lines and marks what is not structure. One pass, whatever the input. */
export function scanLines(source: string, from = 0, firstNumber = 1, to = source.length): Scan {
  const part = source.slice(from, to);
  const text = part.includes('\r') ? part.replace(/\r(?!\n)/g, '\n') : part;
  const lines: Line[] = [];
  const scan: Scan = { lines };
  const blocks = new BlockReader(text);
  let nextOpen = text.indexOf('<!--');
  for (let start = 0, number = firstNumber; start < text.length; number++) {
    const end = text.indexOf('\n', start);
    const next = end === -1 ? text.length : end + 1;
    const content = text.slice(start, end === -1 ? next : end).trimEnd();
    const line: Line = {
      number,
      start: from + start,
      next: from + next,
      text: content,
      fenced: false,
      comment: undefined,
    };
    if (nextOpen !== -1 && nextOpen < start) nextOpen = text.indexOf('<!--', start);
    const block = blocks.read(content, number, start);
    if (block?.kind === 'code fence') line.fenced = true;
    else if (block?.kind === 'HTML comment' || (nextOpen !== -1 && nextOpen < next))
      blankComments(line, block);
    else if (isHiddenLine(content)) [line.comment, line.text] = [content, ''];
    else if (content.startsWith('<<<<<<< ')) scan.conflict ??= number;
    if (block && line.text !== '' && headingOf(line)) line.fenced = true;
    lines.push(line);
    start = next;
  }
  // A list item or block quote ends at the next heading, and takes its open block with it.
  const open = blocks.containers.length === 0 ? blocks.open : undefined;
  if (open && open.kind !== 'HTML') scan.unclosed = { kind: open.kind, line: open.line };
  return scan;
}

/** Whether a heading right below these whole lines could be hidden by a block that they leave open. */
export function hidesNextHeading(text: string): boolean {
  // The heading ends every kind of HTML block, as something further down might.
  const last = scanLines(`${text}# </pre> ?> ]]>`).lines.at(-1);
  return !last || !headingOf(last);
}

/** The level and text of an ATX heading that begins its line. */
export function headingOf(line: Line): { level: number; title: string } | undefined {
  const marks = line.fenced ? undefined : /^[^\S\t]{0,3}#{1,6}(?!\S)/.exec(line.text)?.[0];
  if (!marks) return undefined;
  const title = line.text.slice(marks.length).replace(/\s#+$/, '');
  return { level: marks.trimStart().length, title: title.trim() };
}

/** The visible text of some lines. */
export function proseOf(lines: readonly Line[]): string {
  const isHidden = (line?: Line) => line?.comment !== undefined && line.text === '';
  const isGap = (index: number) => lines[index]?.text === '' && isHiddenLine(lines[index + 1]?.comment ?? '');
  return lines
    .filter((line, index) => !isHidden(line) && !isGap(index))
    .map((line) => line.text)
    .join('\n')
    .trim();
}

/** The last line that has anything on it, a comment included. */
export function lastFilled(source: string, lines: readonly Line[]): Line | undefined {
  return lines.findLast((line) => line.text !== '' || source.slice(line.start, line.next).trim() !== '');
}

/** In mid-line, `<!--` is text unless it closes on that line; in a table row it always is. */
function blankComments(line: Line, block: Block | undefined): void {
  const { text } = line;
  const isBlock = block?.kind === 'HTML comment';
  const isContinued = isBlock && block.line < line.number;
  if (!isBlock && /^\s*\|/.test(text)) return;
  if (!isContinued && text.startsWith('<!--') && text.indexOf('-->') === text.length - 3) {
    line.comment = text;
    line.text = '';
    return;
  }
  const marks = /\\[\\`<]|`+|<!--/g;
  let lastRuns: Map<number, number> | undefined;
  let [visible, at] = ['', 0];
  const blank = (start: number, close: number) => {
    const end = close === -1 ? text.length : close + 3;
    visible += text.slice(at, start) + ' '.repeat(end - start);
    at = marks.lastIndex = end;
  };
  if (isContinued) blank(0, text.indexOf('-->'));
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] === '<!--') {
      const close = text.indexOf('-->', mark.index + 2);
      if (close === -1 && !(isBlock && at === 0)) break;
      if (at === 0 && text.slice(0, mark.index).trim() === '') line.comment = text;
      blank(mark.index, close);
    } else if (mark[0].startsWith('`') && !block) {
      // Backticks open a code span only if a run of the same length follows.
      lastRuns ??= new Map(Array.from(text.matchAll(/`+/g), (run) => [run[0].length, run.index]));
      if ((lastRuns.get(mark[0].length) ?? -1) <= mark.index) continue;
      const runs = /`+/g;
      runs.lastIndex = marks.lastIndex;
      while (runs.exec(text)?.[0] !== mark[0]);
      marks.lastIndex = runs.lastIndex;
    }
  }
  line.text = (visible + text.slice(at)).trimEnd();
}
