import type { Command } from 'commander';
import { act, define, repeated, wholeNumber } from '../../../cli/define.ts';
import { command } from '../../../system/command.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { quoted } from '../../../system/text.ts';
import { localDate } from '../../../system/time.ts';
import { flagsToAnswers } from '../../../write/answers.ts';
import { answeredValues } from '../compose.ts';
import { editDebugLog, type OpenedLog, openDebugLog } from '../open.ts';
import { type DebugLog, formatId, nextNumber, normaliseId, parseDebugLog } from '../parse.ts';
import { debugLogQuestions } from '../questions.ts';
import { loadVocabulary } from '../vocabulary.ts';
import { addEntry, formatEntry, markObsolete } from '../write.ts';
import { LOG_FLAG } from './options.ts';

type StubOptions = { log?: string; number?: number; write?: boolean } & Record<string, unknown>;

export function defineStub(dl: Command): void {
  const stubExample = 'dl stub --title "Double charge" --tag web --tag Retry --write';
  const parseNumber = (value: string) => wholeNumber(value.replace(/^DL-/i, ''));
  stubFlags(define(dl, 'stub', 'print an entry to fill in, with the next number', stubExample))
    .option('--environment <text>', 'SDK, library and OS versions')
    .option('--file <path>', 'repeatable', repeated)
    .option('--number <number>', 'default: the next free one', parseNumber)
    .action(act(stub));
  const description = 'retire an entry, and add a stub for its successor';
  const example = 'dl supersede DL-001 --title "The SDK now retries" --write';
  stubFlags(define(dl, 'supersede <id>', description, example)).action(act(supersede));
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
  const opened = await openDebugLog(options.log);
  const fields = await readStubFlags(opened, options);
  if (!options.write) {
    print(formatEntry({ ...fields, number: options.number ?? nextNumber(opened.log()) }));
    return 0;
  }
  let id = '';
  await editDebugLog(opened, (log) => {
    const number = options.number ?? nextNumber(log);
    id = formatId(number);
    if (log.entries.some((entry) => entry.number === number))
      throw new UserError(`${id} is taken.`, `The next free number is ${nextNumber(log)}.`);
    return addEntry(log, formatEntry({ ...fields, number }));
  });
  const reminder = 'It cannot be committed until its TODOs are filled in.';
  print(`${style.green('Wrote')} the stub ${id} into ${opened.file.path}. ${reminder}`);
  return 0;
}

async function supersede(typed: string, options: StubOptions): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const fields = await readStubFlags(opened, options);
  const id = normaliseId(typed);
  let successor = '';
  const retire = (log: DebugLog) => {
    const [old, repeat] = log.entries.filter((entry) => entry.id === id);
    if (!old)
      throw new UserError(`${log.path} has no entry ${quoted(id)}.`, `List them: ${command('dl query')}`);
    const where = `${log.path}:${old.heading.number}: ${id}`;
    if (old.obsolete)
      throw new UserError(`${where} is already obsolete.`, 'Supersede its successor instead.');
    const remedy = `Repair that first: ${command('dl lint')}`;
    if (repeat || old.offFormat) throw new UserError(`${where} has a repeated or malformed heading.`, remedy);
    successor = formatEntry({ ...fields, number: nextNumber(log), notes: [`> Supersedes ${id}.`] });
    return addEntry(parseDebugLog({ path: log.path, text: markObsolete(log, old) }), successor);
  };
  if (options.write) await editDebugLog(opened, retire);
  else retire(opened.log());
  const closing = options.write
    ? `${style.green('Wrote')} ${opened.file.path}: ${id} is marked [OBSOLETE]. Fill in its successor's TODOs, then commit.`
    : `A dry run. --write marks ${id} [OBSOLETE], and adds this stub.`;
  print(successor, '', closing);
  return 0;
}

/** A stub may be incomplete, but what it does say must be valid. */
async function readStubFlags({ workspace }: OpenedLog, options: StubOptions) {
  const questions = debugLogQuestions(undefined, loadVocabulary(workspace))
    .filter(({ key }) => ['title', 'severity', 'category'].includes(key))
    .map((question) => ({ ...question, required: false }));
  const flags = ['title', 'tag', 'severity', 'category', 'environment', 'file'];
  const answers = await flagsToAnswers(options, flags, questions);
  return { title: answers.title, values: { ...answeredValues(answers), Date: localDate() } };
}
