import enquirer from 'enquirer';
import { must } from '../collections.ts';
import { createKeyStream, listenToKeyboard, screen } from './keyboard.ts';
import { menuLines } from './layout.ts';
import { render, style, usesColour, warn } from './output.ts';
import { Interrupted, readLine } from './read-line.ts';

export interface TextPrompt {
  label: string;
  initial?: string;
  /** Returns what is wrong with an answer, if anything. */
  check?: (answer: string) => Promise<string | undefined>;
}

/** A letter, and what it does. */
export type MenuChoice = [key: string, action: string];

/** What became of a menu at which no letter was chosen. */
export type NoChoice = 'enter' | 'timeout' | 'other text';

/** The parts of enquirer's prompt objects that its typings leave out. */
interface LivePrompt {
  cancel(): Promise<void>;
  run(): Promise<string>;
}

/**
 * Shows a menu and reads a whole line, so that a command which was typed too early chooses nothing.
 * With no timeout the person asked for this menu, and it asks until it has an answer.
 */
export async function askMenu(
  choices: readonly MenuChoice[],
  onEnter: string,
  timeoutSeconds?: number,
): Promise<{ key: string } | NoChoice> {
  warn(...menuLines([...choices, ['Enter', onEnter]], screen().columns));
  for (;;) {
    const line = await readLine({ prompt: `${style.cyan('>')} `, idleSeconds: timeoutSeconds });
    if (line === undefined) return 'timeout';
    if (line === '') return 'enter';
    const key = line.toLowerCase();
    if (choices.some(([letter]) => letter === key)) return { key };
    if (timeoutSeconds !== undefined) return 'other text';
    warn('Type one of the letters in brackets, and then Enter.');
  }
}

/** Asks until the answer passes the check. A refused answer comes back, to be corrected. */
export async function askText({ label, initial = '', check }: TextPrompt): Promise<string> {
  for (let text = initial; ; ) {
    text = must(await readLine({ prompt: `${style.cyan('?')} ${style.bold(label)} `, initial: text }));
    const fault = await check?.(text);
    if (fault === undefined) return text;
    warn(style.red(fault));
  }
}

export async function askChoice(
  label: string,
  choices: readonly string[],
  initial?: string,
): Promise<string> {
  const keys = createKeyStream();
  const { Select } = enquirer as unknown as { Select: new (options: object) => LivePrompt };
  const prompt = new Select({
    message: render(label, usesColour(2)),
    choices: [...choices],
    initial: Math.max(0, choices.indexOf(initial ?? '')),
    stdin: keys,
    stdout: screen(),
  });
  const cancel = () => setImmediate(() => prompt.cancel());
  // Enquirer never sees Ctrl-C or Ctrl-D: its readline would close under it, which throws from Node 24 on.
  const stopListening = listenToKeyboard((typed) => {
    const [before = '', ...rest] = typed.replaceAll('\x04', '\x03').split('\x03');
    keys.write(before);
    if (rest.length > 0) cancel();
  }, cancel);
  try {
    return await prompt.run();
  } catch {
    throw new Interrupted('');
  } finally {
    stopListening();
  }
}
