import type { Command } from 'commander';
import { act, define, repeated, wholeNumber } from '../../../cli/define.ts';
import type { Answers } from '../../../core/questions.ts';
import { command } from '../../../system/command.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { quoted } from '../../../system/text.ts';
import { localDate } from '../../../system/time.ts';
import { flagsToAnswers } from '../../../write/answers.ts';
import { answeredValues } from '../compose.ts';
import { editDebugLog, type OpenLog, openDebugLog } from '../open.ts';
import { type DebugLog, formatId, nextNumber, normaliseId, parseDebugLog } from '../parse.ts';
import { debugLogQuestions } from '../questions.ts';
import { loadVocabulary } from '../vocabulary.ts';
import { addEntry, formatEntry, markObsolete } from '../write.ts';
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
  stubFlags(
    define(
      dl,
      'supersede <id>',
      'retire an entry, and add a stub for its successor',
      'dl supersede DL-001 --title "The SDK now retries" --write',
    ),
  ).action(act(supersede));
}

function stubFlags(subcommand: Command): Command {
  return subcommand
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

async function supersede(typed: string, options: StubOptions): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  const answers = await stubAnswers(open, options);
  const id = normaliseId(typed);
  let successor = '';
  const retire = (log: DebugLog) => {
    const [old, repeat] = log.entries.filter((entry) => entry.id === id);
    if (!old)
      throw new UserError(`${log.path} has no entry ${quoted(id)}.`, `List them: ${command('dl query')}`);
    const where = `${log.path}:${old.heading.number}: ${id}`;
    if (old.obsolete)
      throw new UserError(`${where} is already obsolete.`, 'Supersede its successor instead.');
    if (repeat || old.offFormat)
      throw new UserError(
        `${where} has a repeated or malformed heading.`,
        `Repair that first: ${command('dl lint')}`,
      );
    const values = { ...answeredValues(answers), Date: localDate() };
    successor = formatEntry({
      number: nextNumber(log),
      title: answers.title,
      values,
      notes: [`> Supersedes ${id}.`],
    });
    return addEntry(parseDebugLog({ path: log.path, text: markObsolete(log, old) }), successor);
  };
  if (options.write) await editDebugLog(open, retire, true);
  else retire(open.log());
  const closing = options.write
    ? `${style.green('Wrote')} ${open.file.path}: ${id} is marked [OBSOLETE]. Fill in its successor's TODOs, then commit.`
    : `A dry run. --write marks ${id} [OBSOLETE], and adds this stub.`;
  print(successor, '', closing);
  return 0;
}

/** A stub may be incomplete, but what it does say must be valid. */
function stubAnswers({ workspace }: OpenLog, options: StubOptions): Promise<Answers> {
  const questions = debugLogQuestions(undefined, loadVocabulary(workspace))
    .filter(({ key }) => ['title', 'severity', 'category'].includes(key))
    .map((question) => ({ ...question, required: false }));
  return flagsToAnswers(options, ['title', 'tag', 'severity', 'category', 'environment', 'file'], questions);
}
