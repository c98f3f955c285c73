import { stripVTControlCharacters } from 'node:util';

// How a one-line prompt shows what was pasted into it.
const LINE_BREAK = '␤';
const TAB = '␉';

// A terminal in this mode marks each paste: https://invisible-island.net/xterm/xterm-paste64.html
export const MARK_PASTES = '\x1b[?2004h';
export const STOP_MARKING_PASTES = '\x1b[?2004l';
const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];

/** A text as one line that can be edited. */
export function toOneLine(text: string): string {
  return text
    .replace(/\r\n?|\n/g, LINE_BREAK)
    .replaceAll('\t', TAB)
    .replace(/\p{Cc}/gu, '');
}

export function fromOneLine(line: string): string {
  return line.replaceAll(LINE_BREAK, '\n').replaceAll(TAB, '\t').trim();
}

/** Returns a filter for the chunks that the terminal sends, after which nothing that was pasted acts as a key. */
export function pasteFilter(): (chunk: string) => string {
  // A marked paste is held back until its end has come.
  let pasted: string | undefined;
  return function filter(chunk: string): string {
    if (pasted === undefined) {
      const start = chunk.indexOf(PASTE_START);
      if (start === -1) return filterUnmarked(chunk);
      pasted = '';
      return filterUnmarked(chunk.slice(0, start)) + filter(chunk.slice(start + PASTE_START.length));
    }
    pasted += chunk;
    // Ctrl-C gets out of a paste whose end never comes.
    const end = chunk === '\x03' ? pasted.length - 1 : pasted.indexOf(PASTE_END);
    if (end === -1) return '';
    const [text, rest] = [pasted.slice(0, end), pasted.slice(end).replace(PASTE_END, '')];
    pasted = undefined;
    return toOneLine(stripVTControlCharacters(text)) + filter(rest);
  };
}

/** Where pastes are not marked, a line break with more text behind it in the same chunk was pasted. */
function filterUnmarked(chunk: string): string {
  return chunk.replace(/(?:\r\n?|\n)(?=[\r\n]*[^\r\n])/g, LINE_BREAK).replaceAll('\t', TAB);
}
