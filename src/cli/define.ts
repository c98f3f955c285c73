import { type Command, InvalidArgumentError } from 'commander';
import type { CommandModules } from '../core/format.ts';
import type { ExitCode } from '../system/errors.ts';
import type { CommandLine, Flags } from '../system/run-context.ts';
import { runContext } from '../system/run-context.ts';
import { capitalise } from '../system/text.ts';
import { isDate } from '../system/time.ts';
import { allowUnknownKeysIn } from './unknown-keys.ts';

/** The exit code of the command that ran. Commander drops what an action returns. */
export const outcome: { code: ExitCode } = { code: 0 };

/**
 * Adds a command, with an example in its help. `help` is the one-line summary for the list of commands, or that summary
 * followed by sentences that only the command's own help shows.
 */
export function define(parent: Command, usage: string, help: string | string[], example: string): Command {
  const [summary = '', ...details] = [help].flat();
  return parent
    .command(usage)
    .summary(summary)
    .description(`${capitalise(summary)}.\n\n${details.join(' ')}`.trimEnd())
    .addHelpText('after', `\nExample:\n  loghooks ${example}`);
}

/** Loads only the command that is named. Help, and a name that is unknown, need them all. */
export async function defineNeeded(
  parent: Command,
  modules: CommandModules,
  [name = '', ...rest]: string[],
): Promise<void> {
  const all = Object.entries(modules);
  const named = all.filter(([names]) => names.split(' ').includes(name));
  for (const [, load] of named.length > 0 ? named : all)
    await (await load())(parent, named.length > 0 ? rest : []);
}

/** Turns a plain function into a command's action, and keeps its exit code. */
export function act<A extends unknown[]>(run: (...args: A) => Promise<ExitCode>) {
  return async function (this: Command, ...args: A): Promise<void> {
    const typed = describeTyped(this);
    runContext().typed = typed;
    allowUnknownKeysIn(typed.name);
    (runContext().captured ?? outcome).code = await run(...args);
  };
}

function describeTyped(command: Command): CommandLine {
  const group = command.parent?.parent ? command.parent : undefined;
  const [flags, groupFlags]: [Flags, Flags] = [{}, {}];
  // What `--answers` gave counts as typed, since standard input cannot be read again.
  const options = command.options.filter((option) => option.name() !== ANSWERS_FLAG);
  for (const option of options) {
    if (command.getOptionValueSource(option.attributeName()) !== 'cli') continue;
    const value: unknown = command.getOptionValue(option.attributeName());
    flags[option.name()] = option.required ? [value].flat().map(String) : true;
    if (group?.options.some(({ long }) => long === option.long))
      groupFlags[option.name()] = flags[option.name()];
  }
  const valueFlags = options.filter(({ required }) => required).map((option) => option.name());
  const name = group ? `${group.name()} ${command.name()}` : command.name();
  return { name, args: command.args, flags, groupFlags, valueFlags };
}

/** For a flag that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,9}$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}

/** An issue or pull request number, with or without `#`. */
export function reference(value: string): string {
  return String(wholeNumber(value.replace(/^#/, '')));
}

export const ANSWERS_FLAG = 'answers';
export const JSON_FLAG = ['--json', 'print the result as one JSON object'] as const;
export const DRY_RUN_FLAG = ['--dry-run', 'say what would change, and change nothing'] as const;
export const DRY_RUN_DONE = 'This was a dry run. Nothing was changed.';
export const NO_COMMIT_FLAG = ['--no-commit', 'write the file, but make no commit'] as const;

export interface JsonOption {
  json?: boolean;
}

export const AMEND_FLAG = [
  '--amend',
  'amend the last commit to include its record, instead of making a separate commit',
] as const;

export const DATE_FLAG = ['--date <YYYY-MM-DD>', 'the day to write to (default: today)', date] as const;

function date(value: string): string {
  if (!isDate(value)) throw new InvalidArgumentError('It is not a date of the form YYYY-MM-DD.');
  return value;
}
