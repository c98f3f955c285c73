import { openSync } from 'node:fs';
import { ReadStream, WriteStream } from 'node:tty';
import enquirer from 'enquirer';
import { once } from '../base/collections.ts';
import { Cancelled, errorCode } from '../base/errors.ts';
import { render, usesColour } from './output.ts';
import { TERMINAL_IN, TERMINAL_OUT } from './presence.ts';

export interface TextPrompt {
  label: string;
  initial?: string;
  /** Returns what is wrong with an answer, if anything. */
  check?: (answer: string) => Promise<string | undefined>;
}

/** Ctrl-C in the middle of an answer. */
export class Interrupted extends Cancelled {
  readonly typed: string;

  constructor(typed: string) {
    super();
    this.typed = typed;
  }
}

/** The parts of enquirer's prompt objects that its typings leave out. */
interface LivePrompt {
  input: string;
  cursor: number;
  append(text: string): void;
  cancel(): Promise<void>;
  submit(): Promise<void>;
  run(): Promise<string>;
}
type PromptClass = new (options: object) => LivePrompt;

// A hook's stdin is not the terminal, so the prompts open it themselves.
const terminal = once(() => {
  const stdin = new ReadStream(openSync(TERMINAL_IN, 'r+'));
  const stdout = new WriteStream(openSync(TERMINAL_OUT, 'r+'));
  for (const stream of [stdin, stdout]) stream.on('error', () => undefined);
  // On Ctrl-C, enquirer pauses a readline that has closed itself, which throws from Node 24 on.
  process.on('uncaughtException', (error) => {
    if (errorCode(error) !== 'ERR_USE_AFTER_CLOSE') throw error;
  });
  return { stdin, stdout };
});

/** Waits for one key. Enter gives '', and a timeout gives undefined. */
export async function askKey(timeoutSeconds?: number): Promise<string | undefined> {
  const { stdin } = terminal();
  stdin.setRawMode(true);
  const typed = await new Promise<string | undefined>((resolve) => {
    const finish = (data?: Buffer) => {
      clearTimeout(timer);
      stdin.off('data', finish).off('close', finish).off('end', finish).pause();
      resolve(data ? data.toString() : undefined);
    };
    const timer = timeoutSeconds === undefined ? undefined : setTimeout(finish, timeoutSeconds * 1000);
    stdin.on('data', finish).on('close', finish).on('end', finish).resume();
  });
  stdin.setRawMode(false);
  if (typed?.includes('\x03')) throw new Cancelled();
  return typed?.trim().toLowerCase();
}

export async function askText({ label, initial = '', check }: TextPrompt): Promise<string> {
  const prompt = create('Input', label, {
    validate: async (answer: string) => {
      const problem = await check?.(answer.trim());
      return problem === undefined || render(problem, false);
    },
  });
  // Enquirer's own `initial` is a hint that the first key wipes out. This one can be edited.
  prompt.input = render(initial, false);
  prompt.cursor = prompt.input.length;
  return (await run(prompt, true)).trim();
}

export function askChoice(label: string, choices: readonly string[], initial?: string): Promise<string> {
  const options = { choices: [...choices], initial: Math.max(0, choices.indexOf(initial ?? '')) };
  return run(create('Select', label, options), false);
}

function create(kind: 'Input' | 'Select', label: string, options: object): LivePrompt {
  const { Input, Select } = enquirer as unknown as Record<typeof kind, PromptClass>;
  const prompt = new (kind === 'Input' ? Input : Select)({
    ...terminal(),
    ...options,
    message: render(label, usesColour(2)),
  });
  return prompt;
}

async function run(prompt: LivePrompt, keepsInput: boolean): Promise<string> {
  const { stdin, stdout } = terminal();
  let stop = () => {};
  // Watching the bytes ourselves ends the prompt whatever state enquirer is left in.
  const stopped = new Promise<never>((_, reject) => {
    stop = () => setImmediate(() => reject(new Cancelled()));
  });
  const watch = (data: Buffer) => data.includes(3) && stop();
  stdin.on('data', watch).on('close', stop).on('end', stop);
  try {
    return await Promise.race([prompt.run(), stopped]);
  } catch {
    stdout.write('\x1b[?25h');
    throw new Interrupted(keepsInput ? prompt.input.trim() : '');
  } finally {
    stdin.off('data', watch).off('close', stop).off('end', stop).pause();
    if (!stdin.destroyed) stdin.setRawMode(false);
  }
}
