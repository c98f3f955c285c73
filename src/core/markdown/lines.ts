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
export function scanLines(source: string, from = 0, firstNumber = 1, to = source.length): Scan {
  const part = source.slice(from, to);
  const text = part.includes('\r') ? part.replace(/\r(?!\n)/g, '\n') : part;
  const lines: Line[] = [];
  const scan: Scan = { lines };
  let fence: string | undefined;
  let inComment = false;
  let openedAt = 0;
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
    const isPlain = content === '' || content.startsWith('|');
    const marker = inComment || isPlain ? undefined : fenceMarker(content);
    if (fence) {
      line.fenced = true;
      if (marker?.startsWith(fence) && content.trim() === marker) fence = undefined;
    } else if (marker) {
      line.fenced = true;
      fence = marker;
      openedAt = number;
    } else if (inComment || (nextOpen !== -1 && nextOpen < next)) {
      if (!inComment) openedAt = number;
      inComment = blankComments(line, inComment);
    } else if (!isPlain && content.startsWith('<<<<<<< ')) scan.conflict ??= number;
    lines.push(line);
    start = next;
  }
  if (fence || inComment) scan.unclosed = { kind: fence ? 'code fence' : 'HTML comment', line: openedAt };
  return scan;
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
function blankComments(line: Line, open: boolean): boolean {
  const { text } = line;
  const indent = text.length - text.trimStart().length;
  const isRow = text.charAt(indent) === '|';
  if (!open && text.startsWith('<!--', indent)) line.comment = text;
  const lastClose = text.lastIndexOf('-->');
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
    // In mid-line, `<!--` is text unless it closes on that line; in a table row it always is.
    else if (token === '<!--' && !inCode && (index === indent || (lastClose > index && !isRow))) {
      visible += text.slice(at, index);
      [inComment, at] = [true, index];
    }
  }
  line.text = (inComment ? visible : visible + text.slice(at)).trimEnd();
  return inComment;
}
