import { createInterface, type Interface } from 'node:readline';
import { Cancelled } from '../errors.ts';
import { createKeyStream, listenToKeyboard, screen } from './keyboard.ts';
import { render, usesColour } from './output.ts';
import { fromOneLine, MARK_PASTES, pasteFilter, STOP_MARKING_PASTES, toOneLine } from './paste.ts';

export interface LinePrompt {
  prompt: string;
  /** Text that is there already, to be edited. */
  initial?: string;
  /** Give up after this long with no key. */
  idleSeconds?: number | undefined;
}

/** Ctrl-C in the middle of an answer. */
export class Interrupted extends Cancelled {
  readonly typed: string;

  constructor(typed: string) {
    super();
    this.typed = typed;
  }
}

// Shells move by a word on Alt with an arrow too. Readline knows only Ctrl with an arrow, Alt-B and Alt-F.
const WORD_KEYS = new Map([
  ['\x1b[1;3D', '\x1bb'],
  ['\x1b[1;3C', '\x1bf'],
]);

// Node 20 puts characters that arrive together at the end of the line, wherever the cursor is. So readline gets one
// key at a time, and a long run of text in one piece.
const PIECES = new RegExp(String.raw`${'\x1b'}(?:[[O][\d;]*.|\P{Cc})?|\P{Cc}{16,}|.`, 'gsu');

/** Reads one line, with a shell's editing keys. Undefined when the time is up. */
export async function readLine({
  prompt,
  initial = '',
  idleSeconds,
}: LinePrompt): Promise<string | undefined> {
  const [input, output, filter] = [createKeyStream(), screen(), pasteFilter()];
  const editor = createInterface({
    input,
    output,
    terminal: true,
    historySize: 0,
    prompt: render(prompt, usesColour(2)),
  });
  const answer = new Promise<string | undefined>((resolve, reject) => {
    const leave = (settle: () => void) => () => {
      editor.write(null, { name: 'end' });
      output.write('\n');
      settle();
    };
    const interrupt = leave(() => reject(new Interrupted(fromOneLine(editor.line))));
    editor.on('line', (line) => resolve(fromOneLine(line))).on('SIGINT', interrupt);
    editor.on('close', () => reject(new Interrupted(fromOneLine(editor.line))));
    editor.on(
      'idle',
      leave(() => resolve(undefined)),
    );
  });
  const timer =
    idleSeconds === undefined ? undefined : setTimeout(() => editor.emit('idle'), idleSeconds * 1000);
  const stopListening = listenToKeyboard(
    (typed) => {
      timer?.refresh();
      for (const piece of filter(typed).match(PIECES) ?? []) {
        if (piece.length > 2 && !piece.startsWith('\x1b')) editor.write(piece);
        else input.emit('data', WORD_KEYS.get(piece) ?? piece);
      }
      noteRows();
    },
    () => editor.close(),
  );
  output.write(MARK_PASTES);
  editor.prompt();
  editor.write(toOneLine(render(initial, false)));
  const { noteRows, stopFollowing } = followResizes(editor);
  try {
    return await answer;
  } finally {
    clearTimeout(timer);
    stopFollowing();
    editor.close();
    output.write(STOP_MARKING_PASTES);
    stopListening();
  }
}

/**
 * After a resize, readline draws the line again from as many rows up as the cursor was before. The terminal has
 * wrapped the text anew by then, so the cursor is first moved by the difference.
 */
function followResizes(editor: Interface) {
  let rows = editor.getCursorPos().rows;
  const noteRows = () => {
    rows = editor.getCursorPos().rows;
  };
  const onResize = () => {
    const now = editor.getCursorPos().rows;
    screen().write(now > rows ? `\x1b[${now - rows}A` : '\n'.repeat(rows - now));
    rows = now;
  };
  screen().prependListener('resize', onResize);
  return { noteRows, stopFollowing: () => screen().off('resize', onResize) };
}
