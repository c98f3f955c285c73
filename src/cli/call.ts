// Runs a command for a program: its arguments come from an object, and what it prints is returned.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, CommanderError, type Option } from 'commander';
import type { CommandModules } from '../core/format.ts';
import { allDefinitions } from '../core/registry.ts';
import { must } from '../system/collections.ts';
import { explain, UserError } from '../system/errors.ts';
import { realPath } from '../system/read-files.ts';
import { type Captured, type RunContext, runContext, withRunContext } from '../system/run-context.ts';
import { refuseUnknownKeys, toFlags, toTexts } from './answers-flag.ts';
import { ANSWERS_FLAG, defineNeeded } from './define.ts';

/** The key that stands for a command's positional arguments. */
export interface Operand {
  name: string;
  description: string;
  isList?: boolean;
  isRequired?: boolean;
}

const REVS: Operand = {
  name: 'revs',
  description: "commits or ranges (default: this branch's commits that have no record)",
  isList: true,
};

const OPERANDS = {
  context: { name: 'paths', description: 'the files or folders that you are about to edit', isList: true },
  why: { name: 'target', description: 'a path, a path:line or a commit', isRequired: true },
  search: { name: 'query', description: 'some words, or an error message', isRequired: true },
  status: undefined,
  draft: REVS,
  'dl add': {
    name: 'rev',
    description: 'the commit of the fix (default: the newest fix that lacks an entry)',
  },
  skip: REVS,
} satisfies Record<string, Operand | undefined>;

const COMMANDS: CommandModules = {
  draft: async () => (await import('./draft.ts')).defineDraft,
  skip: async () => (await import('./skip.ts')).defineSkip,
  status: async () => (await import('./status.ts')).defineStatus,
  why: async () => (await import('./why.ts')).defineWhy,
  'search context': async () => (await import('./search.ts')).defineSearch,
};

// One reads standard input, and the other chooses what is printed.
const SHELL_ONLY = [ANSWERS_FLAG, 'json'];

export type CallName = keyof typeof OPERANDS;

export interface Callable {
  command: Command;
  operand: Operand | undefined;
  options: Option[];
}

/** Runs work in a folder, away from the terminal and the process's output. */
export async function inFolder<T>(folder: string | undefined, work: () => Promise<T>): Promise<T> {
  try {
    const cwd = resolve(folder ?? '.');
    if (!statSync(cwd).isDirectory())
      throw new UserError(`${cwd} is not a folder.`, 'Check the option "cwd".');
    const context: RunContext = {
      cwd: realPath(cwd),
      isLibrary: true,
      // A partial clone may fetch, and git would ask for a password on /dev/tty.
      gitEnv: { GIT_TERMINAL_PROMPT: '0' },
      captured: { lines: [], code: 0 },
      onSuggest: runContext().onSuggest,
    };
    return await withRunContext(context, work);
  } catch (error) {
    throw explain(error) ?? error;
  }
}

export function operandOf(name: CallName): Operand | undefined {
  return OPERANDS[name];
}

/** Defines the command anew, since Commander keeps in it the values that it has parsed. */
export async function loadCallable(name: CallName): Promise<Callable> {
  const program = new Command('loghooks').exitOverride().configureOutput({ outputError: () => undefined });
  const modules = Object.assign({}, COMMANDS, ...allDefinitions().map(({ commands }) => commands));
  const words = name.split(' ');
  await defineNeeded(program, modules, words);
  const command = words.reduce(
    (parent, word) => must(parent.commands.find((each) => each.name() === word)),
    program,
  );
  const options = command.options.filter((option) => !SHELL_ONLY.includes(option.name()));
  return { command, operand: OPERANDS[name], options };
}

/** Runs a command. Call it inside `inFolder`. */
export async function callCommand(name: CallName, input: Record<string, unknown>): Promise<Captured> {
  await parse(name, await loadCallable(name), input);
  const captured = must(runContext().captured);
  if (captured.code !== 0)
    throw new UserError(`${name} was interrupted.`, captured.lines.join('\n').trim(), 1);
  return captured;
}

/** What the command would be given, with the defaults of its flags. It does not run. */
export async function readCall(name: CallName, input: Record<string, unknown>) {
  const callable = await loadCallable(name);
  const command = callable.command.action(() => undefined);
  await parse(name, callable, input);
  return { args: command.args, flags: command.opts<Record<string, unknown>>() };
}

async function parse(name: string, { command, operand, options }: Callable, input: Record<string, unknown>) {
  const names = [...(operand ? [operand.name] : []), ...options.map((option) => option.name())];
  refuseUnknownKeys(input, names, name, 'one of its arguments');
  const args = operand ? toTexts(operand.name, input[operand.name], operand.isList === true, name) : [];
  if (operand?.isRequired && args.length === 0)
    throw new UserError(
      `${name}: "${operand.name}" is missing.`,
      `Give it as a string: ${operand.description}.`,
    );
  const flags = options.flatMap((option) => toFlags(option, input[option.name()], name));
  // No command line can hold this character, so no command expects it.
  const withNul = names.find((key) => String(input[key]).includes('\0'));
  if (withNul) throw new UserError(`${name}: "${withNul}" contains a control character.`, 'Remove it.');
  try {
    await command.parseAsync([...flags, '--', ...args], { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new UserError(error.message.replace(/^error:/, `${name}:`), 'Change that argument, and try again.');
  }
}
