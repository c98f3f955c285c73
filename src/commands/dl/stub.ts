import type { Command } from 'commander';
import { type ExitCode, UserError } from '../../base/errors.ts';
import { localDate } from '../../base/time.ts';
import { editDebugLog, type OpenLog, openDebugLog } from '../../debug-log/open.ts';
import { flagsToAnswers, settleAnswers } from '../../drafting/answers.ts';
import { answeredValues } from '../../formats/debug-log/compose.ts';
import { type DebugLog, formatId, nextNumber } from '../../formats/debug-log/parse.ts';
import { debugLogQuestions } from '../../formats/debug-log/questions.ts';
import { vocabularyOf } from '../../formats/debug-log/vocabulary.ts';
import { addEntry, formatEntry } from '../../formats/debug-log/write.ts';
import type { Answers } from '../../formats/format.ts';
import { print, style } from '../../terminal/output.ts';
import { act, define, repeated, wholeNumber } from '../define.ts';
import { LOG_FLAG } from './options.ts';

type StubOptions = { log?: string; number?: number; write?: boolean } & Record<string, unknown>;

export function defineStub(dl: Command): void {
  stubFlags(
    define(
      dl,
      'stub',
      'print an entry to fill in, with the next number',
      'dl stub --title "Double charge" --tag web --tag Retry --write',
    ),
  )
    .option('--environment <text>', 'SDK, library and OS versions')
    .option('--file <path>', 'repeatable', repeated)
    .option('--number <number>', 'default: the next free one', (value) =>
      wholeNumber(value.replace(/^DL-/i, '')),
    )
    .action(act(stub));
}

function stubFlags(command: Command): Command {
  return command
    .option(...LOG_FLAG)
    .option('--title <text>', 'the title')
    .option('--tag <tag>', 'repeatable', repeated)
    .option('--severity <name>', 'such as "Logic Bug"')
    .option('--category <name>', 'such as "Race Condition"')
    .option('--write', 'add it to the log; default: print it');
}

async function stub(options: StubOptions): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  const answers = await stubAnswers(open, options);
  let id = '';
  const entryFor = (log: DebugLog) => {
    const number = options.number ?? nextNumber(log);
    id = formatId(number);
    if (options.write && log.entries.some((entry) => entry.number === number)) {
      throw new UserError(`${id} is taken.`, `The next free number is ${nextNumber(log)}.`);
    }
    return formatEntry({
      number,
      title: answers.title,
      values: { ...answeredValues(answers), Date: localDate() },
    });
  };
  if (!options.write) print(entryFor(open.log()));
  else {
    await editDebugLog(open, (log) => addEntry(log, entryFor(log)), true);
    print(
      `${style.green('Wrote')} the stub ${id} into ${open.file.path}. It cannot be committed until its TODOs are filled in.`,
    );
  }
  return 0;
}

/** A stub may be incomplete, but what it does say must be valid. */
function stubAnswers({ workspace }: OpenLog, options: StubOptions): Promise<Answers> {
  const questions = debugLogQuestions(undefined, vocabularyOf(workspace.config.debugLog))
    .filter(({ key }) => ['title', 'severity', 'category'].includes(key))
    .map((question) => ({ ...question, required: false }));
  return settleAnswers(
    questions,
    flagsToAnswers(options, ['title', 'tag', 'severity', 'category', 'environment', 'file']),
  );
}
