import { BLANK, command, shellQuote } from '../system/command.ts';
import type { LogFormat } from './format.ts';
import type { Answers, Question } from './questions.ts';

const REPEATABLE = new Set(['change', 'scope', 'tag', 'file']);

/** The command that asks for a record at a terminal. */
export function askCommand(format: LogFormat): string {
  return command(format.writtenBy ?? 'draft');
}

/** The command that writes a record without a terminal, with a blank for each answer that only the author has. */
export function writeCommand(
  format: LogFormat,
  args: readonly string[],
  answers: Answers = {},
  questions: readonly Question[] = format.questions(),
): string {
  const blanks = questions
    .filter(
      ({ key, required, initial, when }) =>
        required && !answers[key] && !initial && (when?.(answers) ?? true),
    )
    .map(({ key, example }) => `--${key} ${example ? shellQuote(example) : BLANK}`);
  const given = Object.entries(answers).flatMap(([key, answer]) =>
    (REPEATABLE.has(key) ? answer.split('\n') : [answer])
      .filter(Boolean)
      .map((value) => `--${key} ${shellQuote(value)}`),
  );
  return [askCommand(format), ...args, ...given, ...blanks].join(' ');
}
