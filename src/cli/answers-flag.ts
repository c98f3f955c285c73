import { resolve } from 'node:path';
import type { Command, Option } from 'commander';
import { parseJson } from '../core/config/data.ts';
import { isObject } from '../system/collections.ts';
import type { TextFile } from '../system/encoding.ts';
import { decode } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { readBytes } from '../system/read-files.ts';
import { readStdinBytes } from '../system/terminal/stdin.ts';
import { nearest, quoted } from '../system/text.ts';
import { ANSWERS_FLAG, repeated } from './define.ts';

/** Adds `--answers`, which gives a command its other flags as JSON, so that no shell reads the text. */
export function acceptAnswers(command: Command): Command {
  return command
    .option(
      `--${ANSWERS_FLAG} <file|->`,
      "a JSON object whose keys are these flags' names; - reads standard input",
    )
    .on(`option:${ANSWERS_FLAG}`, (source: string) => {
      const file = readSource(source);
      const options = command.options.filter((option) => option.name() !== ANSWERS_FLAG);
      const flags = Object.entries(parseObject(file)).flatMap(([key, value]) => {
        const option = findOption(options, key, file.path);
        const isGiven = command.getOptionValueSource(option.attributeName()) === 'cli';
        return isGiven || value === null ? [] : toFlags(option, value, file.path);
      });
      command.parseOptions(flags);
    });
}

function readSource(source: string): TextFile {
  if (source === '-') return decode('standard input', readStdinBytes());
  const bytes = readBytes(resolve(source), source);
  if (!bytes) throw new UserError(`${source}: no such file.`, `Check the path after --${ANSWERS_FLAG}.`);
  return decode(source, bytes);
}

function parseObject(file: TextFile): Record<string, unknown> {
  const value = file.text.trim() === '' ? undefined : parseJson(file);
  if (isObject(value)) return value;
  throw new UserError(
    `${file.path} holds no JSON object.`,
    'Give one whose keys are the names of flags. --help lists them.',
  );
}

function findOption(options: readonly Option[], key: string, source: string): Option {
  const option = options.find((each) => each.name() === key);
  if (option) return option;
  const names = options.map((each) => each.name());
  throw new UserError(
    `${source}: ${quoted(key)} is not a flag of this command.`,
    `The nearest is "${nearest(key, names)}".`,
  );
}

function toFlags(option: Option, value: unknown, source: string): string[] {
  const refuse = (wanted: string) =>
    new UserError(`${source}: "${option.name()}" must be ${wanted}.`, 'Nothing was written.');
  if (!option.required) {
    if (typeof value !== 'boolean') throw refuse('true or false');
    return value ? [`--${option.name()}`] : [];
  }
  const repeats = option.parseArg === repeated;
  const values: unknown[] = repeats && Array.isArray(value) ? value : [value];
  if (values.some((each) => typeof each !== 'string' && typeof each !== 'number'))
    throw refuse(repeats ? 'a string, or a list of strings' : 'a string');
  return values.map((each) => `--${option.name()}=${each}`);
}
