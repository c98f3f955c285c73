import type { Facts } from '../core/facts.ts';
import type { LogFormat } from '../core/format.ts';
import type { Project } from '../core/project.ts';
import type { Answers, Question } from '../core/questions.ts';
import { unanswered } from '../core/questions.ts';
import type { LogRecord } from '../core/record.ts';
import { blanksFor, writerOf } from '../core/remedies.ts';
import { type Commit, shasOf, shortSha } from '../git/commits.ts';
import { must } from '../system/collections.ts';
import { command, sameCommand } from '../system/command.ts';
import { UserError } from '../system/errors.ts';
import { readText } from '../system/read-files.ts';
import type { Flags } from '../system/run-context.ts';
import { runContext } from '../system/run-context.ts';
import { columns } from '../system/terminal/layout.ts';
import { style, warn } from '../system/terminal/output.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import type { CommitOptions } from './amend.ts';
import { shouldAmend } from './amend.ts';
import { checkFlags, completeAnswers, reasonOf, withSuggestions } from './answers.ts';
import { type Committed, saveLogs } from './commit-logs.ts';
import { describeResult } from './describe-result.ts';
import type { PlannedEdit } from './edit-logs.ts';
import { gatherFacts } from './facts.ts';
import { interview } from './interview.ts';
import { forgetAnswers, saveAnswers, savedAnswers } from './saved-answers.ts';

/** A record that is being written and is not in its log yet. */
export interface Entry {
  format: LogFormat;
  commits: readonly Commit[];
  facts: Facts;
  questions: Question[];
  answers: Answers;
  /** A record to add to. */
  target: LogRecord | undefined;
}

export async function beginEntry(
  project: Project,
  format: LogFormat,
  commits: readonly Commit[],
  target?: LogRecord,
): Promise<Entry> {
  const facts = await gatherFacts(project, format, commits);
  return { format, commits, facts, questions: format.questions(facts, target), answers: {}, target };
}

/** Asks at the terminal for all but what is `given`. Earlier answers are offered again, and each new one is saved at once. */
export async function askEntry(
  project: Project,
  entry: Entry,
  given: Answers = {},
  isLong = false,
): Promise<Entry> {
  const { format, commits } = entry;
  const answers = await interview({
    questions: entry.questions.filter(({ key }) => !(key in given)),
    earlier: {
      ...savedAnswers(project.repo, format, commits),
      ...stubAnswers(project, entry, given),
      ...given,
    },
    reason: await reasonOf(commits),
    isLong,
    save: (soFar) => saveAnswers(project.repo, format, commits, soFar),
  });
  return { ...entry, answers: withSuggestions(entry.questions, answers) };
}

/** What git and the manifests say of a fix. It goes into the record unasked. */
export function factLines({ format, facts }: Entry): string[] {
  const known = Object.entries(format.describeStub?.(facts) ?? {});
  return columns(known.map(([name, value]) => [style.dim(name), value]));
}

/** Takes the answers from flags. Where those fall short it asks, or without a person, says what to run. */
export async function answerEntry(project: Project, entry: Entry, given: Answers): Promise<Entry> {
  const known = { ...stubAnswers(project, entry, given), ...given };
  const open = unanswered(entry.questions, known);
  if ((open.length > 0 || Object.keys(given).length === 0) && personIsPresent()) {
    await checkFlags(entry.questions, given); // before anything is asked
    warn(...factLines(entry));
    return askEntry(project, entry, given);
  }
  if (open.length === 0) return { ...entry, answers: await completeAnswers(entry.questions, known) };
  const saved = Object.entries(savedAnswers(project.repo, entry.format, entry.commits)).filter(
    ([key]) => !(key in given) && runContext().typed?.valueFlags.includes(key),
  );
  const flags = Object.fromEntries(saved);
  Object.assign(flags, blanksFor(unanswered(open, { ...flags, ...given })));
  const names = open.map(({ key }) => `--${key}`).join(', ');
  const message = `${names} ${open.length === 1 ? 'is' : 'are'} needed, as loghooks cannot ask without a terminal.`;
  throw new UserError(message, `Run: ${retryCommand(entry, flags)}`);
}

/** Writes the entries, in one log commit unless `commit` is off, and says what it did. A failure keeps the answers. */
export async function finishEntries(
  project: Project,
  entries: readonly Entry[],
  { commit, amend }: CommitOptions = { commit: true },
): Promise<string[]> {
  if (entries.length === 0) return [];
  let result: Committed;
  let isInCommit: boolean;
  try {
    isInCommit =
      entries.every(({ target }) => !target) &&
      (await shouldAmend(
        project,
        entries.flatMap(({ commits }) => commits),
        amend,
      ));
    const planned = entries.map((entry) => planEntry({ ...entry, facts: { ...entry.facts, isInCommit } }));
    result = await saveLogs(project, planned, commit, isInCommit ? { amend: true } : undefined);
  } catch (error) {
    throw await saveAnswersAfter(project, entries, error);
  }
  for (const { format, commits } of entries) forgetAnswers(project.repo, format, commits);
  const { captured } = runContext();
  if (captured) captured.written = { files: result.files.map(({ path }) => path), commit: result.sha };
  const work = { commits: entries.flatMap(({ commits }) => commits), branch: entries[0]?.facts.branch };
  const lines = describeResult(project, result, work, isInCommit);
  for (const { format, commits, answers, facts } of personIsPresent() ? entries : [])
    lines.push(...((await format.followUp?.(project, commits, answers.title ?? facts.title)) ?? []));
  return lines;
}

export function planEntry({ format, commits, facts, answers, target }: Entry): PlannedEdit {
  return {
    format,
    commits,
    mayShare: true,
    plan: (read) => format.compose({ facts, answers, target, read }),
  };
}

/** The answers in an unfinished record that the log already has for these commits. */
function stubAnswers(project: Project, { format, facts }: Entry, answers: Answers): Answers {
  return format.begun?.({ facts, answers, read: (path) => readText(project.root, path)?.text }) ?? {};
}

/** Saves the answers after a failure, and returns the error to report. */
async function saveAnswersAfter(
  project: Project,
  entries: readonly Entry[],
  error: unknown,
): Promise<unknown> {
  try {
    for (const { format, commits, answers } of entries)
      await saveAnswers(project.repo, format, commits, answers);
  } catch {
    return error; // the disk cannot be written, and the first error says so
  }
  if (!(error instanceof UserError)) return error;
  const first = must(entries[0]);
  const flags = Object.fromEntries(first.questions.map(({ key }) => [key, false]));
  const kept = `Your answers are saved. To try again: ${retryCommand(first, flags)}`;
  return new UserError(error.message, [error.remedy, kept].filter(Boolean).join('\n'), error.exitCode);
}

/** The command that tries this entry again. It is not the typed command in a hook, nor when `draft` asks about a fix. */
function retryCommand({ format, commits }: Entry, flags: Flags): string {
  const { typed } = runContext();
  if (typed?.name === writerOf(format)) return sameCommand({ flags });
  const args = format.role === 'fix' ? shasOf(commits.slice(0, 1)).map(shortSha) : [];
  return command(writerOf(format), args, { 'no-commit': typed?.flags['no-commit'], ...flags });
}
