import type { Command, Option } from 'commander';
import { parseJson } from '../core/config/data.ts';
import { isObject } from '../system/collections.ts';
import type { TextFile } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { nearest, quoted } from '../system/text.ts';
import { ANSWERS_FLAG, repeated } from './define.ts';
import { readInput } from './read-input.ts';

/** Adds `--answers`, which gives a command its other flags as JSON, so that no shell reads the text. */
export function acceptAnswers(command: Command): Command {
  return command
    .option(
      `--${ANSWERS_FLAG} <file|->`,
      'read these flags from a JSON object, whose keys are their names; give - for standard input',
    )
    .on(`option:${ANSWERS_FLAG}`, (source: string) => {
      const file = readInput(ANSWERS_FLAG, source);
      const options = command.options.filter((option) => option.name() !== ANSWERS_FLAG);
      const names = options.map((option) => option.name());
      const answers = parseObject(file);
      refuseUnknownKeys(answers, names, file.path, 'a flag of this command');
      const open = options.filter((option) => command.getOptionValueSource(option.attributeName()) !== 'cli');
      command.parseOptions(open.flatMap((option) => toFlags(option, answers[option.name()], file.path)));
    });
}

function parseObject(file: TextFile): Record<string, unknown> {
  const value = file.text.trim() === '' ? undefined : parseJson(file);
  if (isObject(value)) return value;
  throw new UserError(
    `${file.path} does not contain a JSON object.`,
    'Give an object whose keys are the names of flags. --help lists them.',
  );
}

export function refuseUnknownKeys(
  given: object,
  names: readonly string[],
  source: string,
  what: string,
): void {
  const key = Object.keys(given).find((each) => !names.includes(each));
  if (key === undefined) return;
  throw new UserError(
    `${source}: ${quoted(key)} is not ${what}.`,
    `The nearest is "${nearest(key, names)}".`,
  );
}

/** A value from JSON, as it would be typed. */
export function toFlags(option: Option, value: unknown, source: string): string[] {
  const name = option.name();
  if (option.required)
    return toTexts(name, value, option.parseArg === repeated, source).map((each) => `--${name}=${each}`);
  if (typeof (value ?? false) !== 'boolean') throw wrongType(source, name, 'true or false');
  return value ? [`--${name}`] : [];
}

export function toTexts(name: string, value: unknown, isList: boolean, source: string): string[] {
  if (value === null || value === undefined) return [];
  const values: unknown[] = isList && Array.isArray(value) ? value : [value];
  if (values.some((each) => typeof each !== 'string' && typeof each !== 'number'))
    throw wrongType(source, name, isList ? 'a string, or a list of strings' : 'a string');
  return values.map(String);
}

function wrongType(source: string, name: string, wanted: string): UserError {
  return new UserError(`${source}: "${name}" must be ${wanted}.`, 'Nothing was written.');
}
