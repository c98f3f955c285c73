import type { Commit } from '../git/commits.ts';
import { BLANK, command } from '../system/command.ts';
import type { Flags } from '../system/run-context.ts';
import type { LogFormat } from './format.ts';
import { reasonInMessage } from './message-reason.ts';
import type { Question } from './questions.ts';
import { unanswered } from './questions.ts';

/** The name of the command that writes a record in a log. */
export function writerOf(format: LogFormat): string {
  return format.writtenBy ?? 'draft';
}

/**
 * The command that writes a record without a terminal, with a blank for each answer that only the author has.
 * There is none for a reason that the messages of all these commits give already.
 */
export function writeCommand(
  format: LogFormat,
  args: readonly string[],
  commits: readonly Commit[] = [],
): string {
  const open = unanswered(format.questions(), {});
  const hasReason = format.role === 'work' && commits.length > 0 && commits.every(reasonInMessage);
  const blanks = blanksFor(open.filter(({ takesReason }) => !(hasReason && takesReason)));
  return command(writerOf(format), args, { 'from-message': hasReason, ...blanks });
}

export function blanksFor(questions: readonly Question[]): Flags {
  return Object.fromEntries(questions.map(({ key, example }) => [key, example ?? BLANK]));
}
