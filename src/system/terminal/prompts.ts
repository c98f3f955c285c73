import { openSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { ReadStream, WriteStream } from 'node:tty';
import enquirer from 'enquirer';
import { once } from '../collections.ts';
import { Cancelled } from '../errors.ts';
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
  cancel(): Promise<void>;
  run(): Promise<string>;
}
type PromptClass = new (options: object) => LivePrompt;

// How a one-line prompt shows what was pasted into it.
const LINE_BREAK = '␤';
const TAB = '␉';

// A hook's stdin is not the terminal, so the prompts open it themselves.
const screen = once(() => new WriteStream(openSync(TERMINAL_OUT, 'r+')).on('error', () => undefined));

/** Each prompt closes its own stream. A paused one still reads once, and would take what is typed for another hook. */
function openKeyboard(): ReadStream {
  const stdin = new ReadStream(openSync(TERMINAL_IN, 'r+')).on('error', () => undefined);
  return stdin.setEncoding('utf8').setRawMode(true);
}

function closeKeyboard(stdin: ReadStream): void {
  if (!stdin.destroyed) stdin.setRawMode(false).destroy();
}

/** Waits for one key. Enter gives '', and a timeout gives undefined. */
export async function askKey(timeoutSeconds?: number): Promise<string | undefined> {
  const stdin = openKeyboard();
  const typed = await new Promise<string | undefined>((resolve) => {
    const finish = (data?: string) => {
      clearTimeout(timer);
      stdin.off('data', finish).off('close', finish).off('end', finish).pause();
      resolve(data || undefined);
    };
    const timer = timeoutSeconds === undefined ? undefined : setTimeout(finish, timeoutSeconds * 1000);
    stdin.on('data', finish).on('close', finish).on('end', finish).resume();
  });
  closeKeyboard(stdin);
  if (typed?.includes('\x03')) throw new Cancelled();
  return typed?.trim().toLowerCase();
}

export async function askText({ label, initial = '', check }: TextPrompt): Promise<string> {
  const restore = (typed: string) => typed.replaceAll(LINE_BREAK, '\n').replaceAll(TAB, '\t').trim();
  const validate = async (answer: string) => {
    const problem = await check?.(restore(answer));
    return problem === undefined || render(problem, false);
  };
  const { prompt, keys } = create('Input', label, { validate });
  // Enquirer's own `initial` is a hint that the first key wipes out. This one can be edited.
  prompt.input = render(initial, false).replaceAll('\t', TAB);
  prompt.cursor = prompt.input.length;
  // A line break with more text behind it in the same read was pasted, and must not end the answer.
  const answer = await run(prompt, (typed) =>
    keys.write(typed.replace(/(?:\r\n?|\n)(?=[\r\n]*[^\r\n])/g, LINE_BREAK).replaceAll('\t', TAB)),
  );
  if (answer === undefined) throw new Interrupted(restore(prompt.input));
  return restore(answer);
}

export async function askChoice(
  label: string,
  choices: readonly string[],
  initial?: string,
): Promise<string> {
  const { prompt, keys } = create('Select', label, {
    choices: [...choices],
    initial: Math.max(0, choices.indexOf(initial ?? '')),
  });
  const answer = await run(prompt, (typed) => keys.write(typed));
  if (answer === undefined) throw new Interrupted('');
  return answer;
}

/** Enquirer reads its keys from a stream of ours, so that each one passes through `run` first. */
function create(
  kind: 'Input' | 'Select',
  label: string,
  options: object,
): { prompt: LivePrompt; keys: PassThrough } {
  const keys = Object.assign(new PassThrough(), { isTTY: true, setRawMode() {} });
  const classes = enquirer as unknown as Record<typeof kind, PromptClass>;
  const message = render(label, usesColour(2));
  return { keys, prompt: new classes[kind]({ ...options, stdin: keys, stdout: screen(), message }) };
}

/** Undefined if the person gave up, or the terminal went away. */
async function run(prompt: LivePrompt, pass: (typed: string) => void): Promise<string | undefined> {
  const stdin = openKeyboard();
  const cancel = () => setImmediate(() => prompt.cancel());
  // Enquirer never sees Ctrl-C, Ctrl-D or Ctrl-Z: its readline would close under it, which throws from Node 24 on.
  const watch = (typed: string) => {
    const [before = '', ...rest] = typed.replaceAll('\x1a', '').replaceAll('\x04', '\x03').split('\x03');
    pass(before);
    if (rest.length > 0) cancel();
  };
  stdin.on('data', watch).on('close', cancel).on('end', cancel).resume();
  try {
    return await prompt.run();
  } catch {
    return undefined;
  } finally {
    stdin.off('data', watch).off('close', cancel).off('end', cancel).pause();
    closeKeyboard(stdin);
  }
}
