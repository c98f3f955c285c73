import { BLANK, command } from '../system/command.ts';
import type { Flags } from '../system/run-context.ts';
import type { LogFormat } from './format.ts';
import type { Question } from './questions.ts';
import { unanswered } from './questions.ts';

/** The name of the command that writes a record in a log. */
export function writerOf(format: LogFormat): string {
  return format.writtenBy ?? 'draft';
}

/** The command that writes a record without a terminal, with a blank for each answer that only the author has. */
export function writeCommand(format: LogFormat, args: readonly string[]): string {
  return command(writerOf(format), args, blanksFor(unanswered(format.questions(), {})));
}

export function blanksFor(questions: readonly Question[]): Flags {
  return Object.fromEntries(questions.map(({ key, example }) => [key, example ?? BLANK]));
}
