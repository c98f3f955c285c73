import { fstatSync, statSync, writeSync } from 'node:fs';
import colors from 'picocolors';
import { errorCode } from '../errors.ts';
import { runContext } from '../run-context.ts';
import { sleepSync } from '../time.ts';

// Styles travel inside strings as Unicode noncharacters, and become escape codes only here, after every
// control character is gone. So no text from a commit or a log can drive the terminal.
const STYLES = ['bold', 'dim', 'red', 'green', 'yellow', 'cyan'] as const;
const FIRST_MARK = 0xfdd0;
const UNSAFE = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu;

type Style = (typeof STYLES)[number];

export const style = Object.fromEntries(
  STYLES.map((name, index) => {
    const [open, close] = [0, 1].map((side) => String.fromCharCode(FIRST_MARK + index * 2 + side));
    return [name, (text: string) => `${open}${text}${close}`];
  }),
) as Record<Style, (text: string) => string>;

let hasTransient = false;

export const BRAND = style.bold('loghooks');

/** Results go to stdout. */
export function print(...lines: string[]): void {
  writeLines(1, lines);
}

/** Errors, and everything that a hook says, go to stderr. */
export function warn(...lines: string[]): void {
  writeLines(2, lines);
}

export function printJson(value: object): void {
  const json = JSON.stringify({ version: 1, ...value }, null, 2);
  write(1, `${json.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`);
}

/** Text that is safe for a terminal, with its styles applied or dropped. */
export function render(text: string, colour: boolean): string {
  const palette = colour ? colors.createColors(true) : undefined;
  return text
    .replaceAll('\r\n', '\n')
    .replace(UNSAFE, '\ufffd')
    .replace(/[\ufdd0-\ufddb]/g, (mark) => {
      const offset = mark.charCodeAt(0) - FIRST_MARK;
      return palette?.[STYLES[offset >> 1] ?? 'bold']('\0').split('\0')[offset % 2] ?? '';
    });
}

/** Looks at the file first: Node's streams take several milliseconds to load, which a hook with no terminal can spare. */
export function isTerminal(fd: number): boolean {
  const stats = fstatSync(fd);
  if (
    !stats.isCharacterDevice() ||
    (process.platform !== 'win32' && stats.rdev === statSync('/dev/null').rdev)
  )
    return false;
  return (fd === 0 ? process.stdin : fd === 1 ? process.stdout : process.stderr).isTTY === true;
}

/** Gives the other end of a pipe a moment. */
export function pause(): void {
  sleepSync(2);
}

export function usesColour(fd: number): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : TERM !== 'dumb' && isTerminal(fd);
}

/** The width to wrap prose at. */
export function proseWidth(): number {
  return Math.max(40, Math.min((isTerminal(1) && process.stdout.columns) || 100, 100));
}

/** Writes before it returns, so that nothing is lost when the process exits. A reader that left is no error. */
export function write(fd: number, text: string): void {
  // A Windows console takes UTF-8 only through Node's own streams.
  if (process.platform === 'win32' && isTerminal(fd)) {
    (fd === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(fd, bytes, at);
    } catch (error) {
      if (['EPIPE', 'EIO', 'EBADF'].includes(errorCode(error) ?? '')) return;
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause();
    }
  }
}

/** Draws a line on the terminal that the next one, or any other output, replaces. */
export function drawTransient(line: string): void {
  if (line || hasTransient) write(2, `\r\x1b[K${line}`);
  hasTransient = line !== '';
}

function writeLines(fd: number, lines: string[]): void {
  const { captured } = runContext();
  if (captured) {
    captured.lines.push(...lines.map((line) => render(line, false)));
    return;
  }
  drawTransient('');
  if (lines.length > 0) write(fd, `${render(lines.join('\n'), usesColour(fd))}\n`);
}
