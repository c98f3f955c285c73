import type { LogFormat } from '../core/format.ts';
import type { Project } from '../core/project.ts';
import { fixFormat, newRecordsRoot, primaryFormat, waiverFormat } from '../core/project.ts';
import type { Answers } from '../core/questions.ts';
import { writerOf } from '../core/remedies.ts';
import { commitCells } from '../gate/commit-rows.ts';
import type { Judged } from '../gate/verdict.ts';
import { appendTarget } from '../gate/waiting.ts';
import type { Commit } from '../git/commits.ts';
import { shasOf, shortSha } from '../git/commits.ts';
import { nameOf } from '../read/found.ts';
import { findLessons } from '../read/lessons.ts';
import { must } from '../system/collections.ts';
import { command } from '../system/command.ts';
import { clip, limit, wrap } from '../system/terminal/layout.ts';
import { BRAND, style, warn } from '../system/terminal/output.ts';
import type { MenuChoice, NoChoice } from '../system/terminal/prompts.ts';
import { askMenu } from '../system/terminal/prompts.ts';
import { quoted } from '../system/text.ts';
import { reasonOf } from './answers.ts';
import { editLogs } from './edit-logs.ts';
import type { Entry } from './entry.ts';
import { askEntry, beginEntry, factLines, planEntry } from './entry.ts';
import { saveAnswers } from './saved-answers.ts';

/** The menus of one command or hook, and what was chosen at them. All the records go into one log commit at the end. */
export interface Menus {
  project: Project;
  /** What Enter does, in words. */
  onEnter: string;
  /** Set in a hook, where nobody may be there to answer. */
  timeoutSeconds?: number;
  entries: Entry[];
  /** Unfinished records, to put into the log for the person's editor. */
  stubs: Entry[];
  /** How the last menu ended, if nothing was chosen at it. */
  left?: NoChoice | undefined;
  /** The command that goes on after Ctrl-C. */
  resume: string;
}

const REASON_LINES = 3;

export function beginMenus(project: Project, onEnter: string, timeoutSeconds?: number): Menus {
  return { project, onEnter, timeoutSeconds, entries: [], stubs: [], resume: command('draft') };
}

/** Offers one record in the primary log for all these commits. */
export async function offerWork(menus: Menus, commits: readonly Commit[]): Promise<void> {
  const { project } = menus;
  const [target, reason] = await Promise.all([appendTarget(project), reasonOf(commits)]);
  const choices: MenuChoice[] = [['w', 'write an entry']];
  if (reason) choices.unshift(['y', 'use that reason']);
  if (target) choices.push(['a', `add to "${clip(target.shortTitle ?? target.title, 30)}"`]);
  warn(...reasonLines(reason));
  const key = await choose(menus, choices);
  if (key === 's') await askWaiver(menus, commits);
  else if (key) {
    menus.resume = command(key === 'a' ? 'draft --append' : 'draft');
    const entry = await beginEntry(
      project,
      primaryFormat(project),
      commits,
      key === 'a' ? target : undefined,
    );
    menus.entries.push(await askEntry(project, entry, key === 'y' ? answerWith(entry, reason) : {}));
  }
}

/** Offers the interview about a fix. With `alsoPrimary`, its answers make the record in the primary log too. */
export async function offerFix(menus: Menus, { commit, needs }: Judged, alsoPrimary: boolean): Promise<void> {
  const { project } = menus;
  const [format, primary] = [must(fixFormat(project)), primaryFormat(project)];
  const keepStub = async () => {
    await saveAnswers(project.repo, format, [commit], {});
    warn(style.dim(`To explain ${shortSha(commit.sha)} later: ${finishCommand(format, commit)}`));
  };
  if (isNotReading(menus)) return keepStub();
  const [entry, reason] = await Promise.all([beginEntry(project, format, [commit]), reasonOf([commit])]);
  warn(
    '',
    `${BRAND}  ${commitCells(commit).join(' ')} has no ${format.label} entry`,
    ...factLines(entry),
    ...(await earlierFixLines(project, [commit])),
    ...(reason ? reasonLines(reason) : []),
  );
  const writesPrimary = alsoPrimary && primary !== format && needs.includes(primary);
  const choices: MenuChoice[] = [['w', 'explain the fix']];
  if (reason) choices.push(['y', 'use that as the cause']);
  choices.push(['f', 'fill in every field'], ['e', 'fill it in later, in the file']);
  if (writesPrimary && !needs.includes(format)) choices.push(['d', `${primary.label} only`]);
  const key = await choose(menus, choices, needs.length > 0);
  if (key === undefined) return keepStub();
  if (key === 's') return askWaiver(menus, [commit]);
  if (key === 'e') {
    menus.stubs.push(entry);
    return;
  }
  menus.resume = key === 'd' ? command('draft') : finishCommand(format, commit);
  const given = key === 'y' ? answerWith(entry, reason) : {};
  const fix = key === 'd' ? undefined : await askEntry(project, entry, given, key === 'f');
  if (writesPrimary) {
    const retold = fix && format.retell?.(fix.answers);
    menus.entries.push(await askEntry(project, await beginEntry(project, primary, [commit]), retold));
  }
  if (fix) menus.entries.push(fix);
}

export async function writeStubs({ project, stubs }: Menus): Promise<void> {
  for (const entry of stubs) {
    const [file] = await editLogs(project, [{ ...planEntry(entry), unfinished: true }]);
    warn(
      `${style.green('Wrote')} the stub into ${file?.path ?? newRecordsRoot(entry.format)}. Until you fill it in, it blocks \`git commit -a\` and \`git pull --rebase\`.`,
      `Finish it in your editor and commit it, or run: ${finishCommand(entry.format, must(entry.commits[0]))}`,
    );
  }
}

/** Earlier entries on the same files, in case this is an old bug come back. */
export async function earlierFixLines(project: Project, commits: readonly Commit[]): Promise<string[]> {
  const lessons = commits[0] ? await findLessons(project, commits[0]) : [];
  return lessons
    .slice(0, 3)
    .map(
      ({ record, path }) =>
        `Is this ${style.cyan(nameOf(record))} again? ${record.id ? quoted(record.title) : 'It'} was also in ${path}.`,
    );
}

/** After a timeout or a stray command, the person is not reading, and is shown no further menu. */
function isNotReading({ left }: Menus): boolean {
  return left === 'timeout' || left === 'other text';
}

async function choose(menus: Menus, choices: MenuChoice[], maySkip = true): Promise<string | undefined> {
  if (maySkip) choices.push(['s', 'skip with a reason']);
  const reply = await askMenu(choices, menus.onEnter, menus.timeoutSeconds);
  menus.left = typeof reply === 'string' ? reply : undefined;
  if (reply === 'other text') warn('That is none of the choices. If it was a command, it was not run.');
  return typeof reply === 'string' ? undefined : reply.key;
}

async function askWaiver(menus: Menus, commits: readonly Commit[]): Promise<void> {
  const { project } = menus;
  menus.resume = command('skip', shasOf(commits).map(shortSha));
  menus.entries.push(await askEntry(project, await beginEntry(project, waiverFormat(project), commits)));
}

function reasonLines(reason: string | undefined): string[] {
  if (!reason)
    return [style.dim("Tip: give the reason in the commit's body, and this menu will offer to use it.")];
  return ['The commit message says:', ...limit(wrap(reason, 78, '  '), REASON_LINES).map(style.dim)];
}

function answerWith({ questions }: Entry, reason: string | undefined): Answers {
  const question = questions.find(({ takesReason }) => takesReason);
  // A reason that this log refuses is offered at the question, where it can be corrected.
  return question && reason && !question.check?.(reason, {}) ? { [question.key]: reason } : {};
}

function finishCommand(format: LogFormat, commit: Commit): string {
  return command(writerOf(format), [shortSha(commit.sha)]);
}
