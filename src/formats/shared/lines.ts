export interface Line {
  number: number;
  start: number;
  /** Where the next line starts. */
  next: number;
  /** Without its line end or trailing space. Comments are blanked out, so columns are kept. */
  text: string;
  /** In a code fence, its markers included: content, but never structure. */
  fenced: boolean;
  /** The whole line, when an HTML comment begins it. */
  comment: string | undefined;
}

export interface Scan {
  lines: Line[];
  /** A fence or comment that hides the rest of the file. */
  unclosed?: { kind: 'code fence' | 'HTML comment'; line: number };
  /** The line of a merge conflict's first marker. */
  conflict?: number;
}

const FENCE = /^\s*(`{3,}|~{3,})/;

/** Splits Markdown into lines and marks what is not structure. One pass, whatever the input. */
export function scanLines(source: string, from = 0, firstNumber = 1): Scan {
  const text = source.includes('\r') ? source.replace(/\r(?!\n)/g, '\n') : source;
  const lastClose = text.lastIndexOf('-->');
  const lines: Line[] = [];
  let fence: string | undefined;
  let inComment = false;
  let openedAt = 0;
  let nextOpen = text.indexOf('<!--', from);
  for (let start = from, number = firstNumber; start < text.length; number++) {
    const next = text.indexOf('\n', start) + 1 || text.length;
    const line: Line = {
      number,
      start,
      next,
      text: text.slice(start, next).trimEnd(),
      fenced: false,
      comment: undefined,
    };
    if (nextOpen !== -1 && nextOpen < start) nextOpen = text.indexOf('<!--', start);
    const marker = inComment || line.text.charCodeAt(0) === 124 ? undefined : fenceMarker(line.text);
    if (fence) {
      line.fenced = true;
      if (marker?.startsWith(fence) && line.text.trim() === marker) fence = undefined;
    } else if (marker) {
      [line.fenced, fence, openedAt] = [true, marker, number];
    } else if (inComment || (nextOpen !== -1 && nextOpen < next)) {
      if (!inComment) openedAt = number;
      inComment = blankComments(line, inComment, lastClose - start);
    }
    lines.push(line);
    start = next;
  }
  const conflict = text.includes('<<<<<<< ')
    ? lines.find((line) => !line.fenced && line.text.startsWith('<<<<<<< '))
    : undefined;
  const scan = { lines, ...(conflict ? { conflict: conflict.number } : {}) };
  if (!fence && !inComment) return scan;
  return { ...scan, unclosed: { kind: fence ? 'code fence' : 'HTML comment', line: openedAt } };
}

/** The level and text of an ATX heading. */
export function headingOf(line: Line): { level: number; title: string } | undefined {
  const marks = line.fenced ? undefined : /^\s{0,3}(#{1,6})(?:\s|$)/.exec(line.text);
  return marks ? { level: marks[1]?.length ?? 0, title: line.text.slice(marks[0].length).trim() } : undefined;
}

/** The visible text of some lines. */
export function proseOf(lines: readonly Line[]): string {
  return lines
    .filter((line) => line.text || !line.comment)
    .map((line) => line.text)
    .join('\n')
    .trim();
}

/** The last line that has anything on it, a comment included. */
export function lastFilled(source: string, lines: readonly Line[]): Line | undefined {
  return lines.findLast((line) => line.text !== '' || source.slice(line.start, line.next).trim() !== '');
}

function fenceMarker(text: string): string | undefined {
  const match = FENCE.exec(text);
  // Backticks that close on the same line are inline code.
  return match?.[1]?.startsWith('`') && text.includes('`', match[0].length) ? undefined : match?.[1];
}

/** Returns whether a comment is still open at the end of the line. */
function blankComments(line: Line, open: boolean, lastClose: number): boolean {
  const { text } = line;
  const indent = text.length - text.trimStart().length;
  const isRow = text.charAt(indent) === '|';
  if (!open && text.startsWith('<!--', indent)) line.comment = text;
  let visible = '';
  let inComment = open;
  let inCode = false;
  let at = 0;
  for (const { 0: token, index } of text.matchAll(/<!--|-->|`+/g)) {
    if (inComment) {
      if (token !== '-->') continue;
      visible += ' '.repeat(index + 3 - at);
      [inComment, at] = [false, index + 3];
    } else if (token.startsWith('`')) inCode = !inCode;
    // In mid-line, `<!--` is text unless something closes it; in a table row it always is.
    else if (token === '<!--' && !inCode && (index === indent || (lastClose > index && !isRow))) {
      visible += text.slice(at, index);
      [inComment, at] = [true, index];
    }
  }
  line.text = (inComment ? visible : visible + text.slice(at)).trimEnd();
  return inComment;
}
