import type { Command } from 'commander';
import { act, define, repeated, wholeNumber } from '../../../cli/define.ts';
import { command } from '../../../system/command.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { quoted } from '../../../system/text.ts';
import { localDate } from '../../../system/time.ts';
import { flagsToAnswers } from '../../../write/answers.ts';
import { editLogs } from '../../../write/edit-logs.ts';
import { answeredValues } from '../compose.ts';
import { editDebugLog, type OpenedLog, openDebugLog } from '../open.ts';
import { type DebugLog, formatId, nextNumber, normaliseId, parseDebugLog } from '../parse.ts';
import { newPendingPath, PENDING_FOLDER } from '../pending/names.ts';
import { debugLogQuestions } from '../questions.ts';
import { loadVocabulary } from '../vocabulary.ts';
import { addEntry, formatEntry, markObsolete } from '../write.ts';
import { LOG_FLAG } from './options.ts';

type StubOptions = { log?: string; number?: number; write?: boolean } & Record<string, unknown>;

export function defineStub(dl: Command): void {
  const stubExample = "dl stub --title 'Double charge' --tag web --tag Retry --write";
  const parseNumber = (value: string) => wholeNumber(value.replace(/^DL-/i, ''));
  stubFlags(
    define(
      dl,
      'stub',
      [
        'print a blank entry to fill in by hand',
        'The stub has the next free number, and a TODO in each field that you do not give.',
      ],
      stubExample,
    ),
  )
    .option('--environment <text>', 'SDK, library and OS versions')
    .option('--file <path>', 'a file that the lesson applies to; repeatable', repeated)
    .option('--number <number>', "the entry's number (default: the next free one)", parseNumber)
    .action(act(stub));
  const description = [
    'replace an entry whose lesson no longer holds',
    'The old entry is marked [OBSOLETE], and a blank entry is added for you to fill in.',
  ];
  const example = "dl supersede DL-001 --title 'The SDK now retries' --write";
  stubFlags(define(dl, 'supersede <id>', description, example)).action(act(supersede));
}

function stubFlags(subcommand: Command): Command {
  return subcommand
    .option(...LOG_FLAG)
    .option('--title <text>', "the new entry's title")
    .option('--tag <tag>', 'a tag, such as web or Retry; repeatable', repeated)
    .option('--severity <name>', 'how the bug showed, such as "Logic Bug"')
    .option('--category <name>', 'the kind of root cause, such as "Race Condition"')
    .option('--write', 'change the log; without this flag, the entry is only printed');
}

async function stub(options: StubOptions): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const fields = await readStubFlags(opened, options);
  const reminder = 'It cannot be committed until its TODOs are filled in.';
  // Whoever asks for a number means the numbered log.
  const isFragment = opened.format.writesTo === PENDING_FOLDER && options.number === undefined;
  if (!options.write) {
    print(
      formatEntry({
        ...fields,
        number: isFragment ? undefined : (options.number ?? nextNumber(opened.log())),
      }),
    );
    return 0;
  }
  if (isFragment) {
    const path = await writePending(opened, fields.title, formatEntry({ ...fields, number: undefined }));
    print(`${style.green('Wrote')} the stub ${path}. ${reminder}`);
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
  print(`${style.green('Wrote')} the stub ${id} into ${opened.file.path}. ${reminder}`);
  return 0;
}

async function supersede(typed: string, options: StubOptions): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const fields = await readStubFlags(opened, options);
  const id = normaliseId(typed);
  const isFragment = opened.format.writesTo === PENDING_FOLDER;
  refusePending(opened, id);
  let successor = '';
  const retire = (log: DebugLog) => {
    const [old, repeat] = log.entries.filter((entry) => entry.id === id);
    if (!old)
      throw new UserError(`${log.path} has no entry ${quoted(id)}.`, `List them: ${command('dl query')}`);
    const where = `${log.path}:${old.heading.number}: ${id}`;
    if (old.obsolete)
      throw new UserError(
        `${where} is already obsolete.`,
        `Supersede the entry that replaced it. To find that: ${command('dl query', [], { text: id })}`,
      );
    const remedy = `Repair that first: ${command('dl lint')}`;
    if (repeat || old.offFormat) throw new UserError(`${where} has a repeated or malformed heading.`, remedy);
    successor = formatEntry({
      ...fields,
      number: isFragment ? undefined : nextNumber(log),
      notes: [`> Supersedes ${id}.`],
    });
    return addEntry(parseDebugLog({ path: log.path, text: markObsolete(log, old) }), successor);
  };
  if (options.write && !isFragment) await editDebugLog(opened, retire);
  else retire(opened.log());
  if (isFragment) {
    // The mark waits for the successor's number, since `dls` refuses a log that has either without the other.
    const lead = options.write
      ? `${style.green('Wrote')} ${await writePending(opened, fields.title, successor)}. Fill in its TODOs, then commit.`
      : `This was a dry run. --write adds this stub to ${PENDING_FOLDER}.`;
    print(successor, '', `${lead} ${id} is marked [OBSOLETE] later, by: ${command('dl collect')}`);
    return 0;
  }
  const closing = options.write
    ? `${style.green('Wrote')} ${opened.file.path}: ${id} is marked [OBSOLETE]. Fill in the new entry's TODOs, then commit.`
    : `This was a dry run. --write marks ${id} [OBSOLETE], and adds this stub.`;
  print(successor, '', closing);
  return 0;
}

/** An entry cannot be superseded before it has a number, nor a second time. */
function refusePending({ pendingFiles }: OpenedLog, id: string): void {
  for (const { path, entries } of pendingFiles.map((file) => parseDebugLog(file))) {
    const remedy = `Edit that file if it is not merged. Otherwise number it first: ${command('dl collect')}`;
    if (entries.some((entry) => entry.id === id)) throw new UserError(`${path} has no number yet.`, remedy);
    if (entries.some(({ supersedes }) => supersedes.some((old) => old.id === id)))
      throw new UserError(`${id} is already superseded by ${path}.`, remedy);
  }
}

/** Returns the new file's path. */
async function writePending({ workspace, format }: OpenedLog, title: string | undefined, entry: string) {
  const path = newPendingPath(title);
  await editLogs(workspace, [
    { format, unfinished: true, plan: () => ({ path, apply: () => `${entry}\n` }) },
  ]);
  return path;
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
