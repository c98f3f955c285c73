import { fixFormat, newRecordsRoot, type Project, primaryFormat, waiverFormat } from '../core/project.ts';
import { writerOf } from '../core/remedies.ts';
import type { Judged, Verdict } from '../gate/verdict.ts';
import { appendTarget, commitCells, unexplainedFixes, withoutRecord } from '../gate/waiting.ts';
import type { Commit } from '../git/commits.ts';
import { nameOf } from '../read/found.ts';
import { findLessons } from '../read/lessons.ts';
import { command } from '../system/command.ts';
import { clip, columns, keyMenu, limit } from '../system/terminal/layout.ts';
import { BRAND, style, warn } from '../system/terminal/output.ts';
import { askKey } from '../system/terminal/prompts.ts';
import { plural, quoted } from '../system/text.ts';
import { chooseWaiting } from './amend.ts';
import { editLogs } from './edit-logs.ts';
import { askEntry, beginEntry, type Entry, finishEntries, planEntry } from './entry.ts';
import { catchInterrupt } from './interview.ts';
import { saveAnswers } from './saved-answers.ts';

const FIX_MARKS = { declared: 'fix', likely: 'fix?', no: '' };

/** The prompt after a commit. Nobody asked for it, so each key that it waits for has a timeout. */
export async function offerEntries(
  project: Project,
  verdict: Verdict,
  latest: Judged,
  lessons: string[],
): Promise<void> {
  const { timeoutSeconds } = project.config.prompt;
  const primary = primaryFormat(project);
  const waiting = chooseWaiting(project, verdict, withoutRecord(project, verdict));
  const target = await appendTarget(project);
  const commits = waiting.map(({ commit }) => commit);
  if (waiting.length > 0)
    warn(
      '',
      `${BRAND}  ${plural(waiting.length, 'commit has', 'commits have')} no ${primary.label} entry`,
      ...limit(columns(waiting.map(({ commit, fix }) => [...commitCells(commit), FIX_MARKS[fix]])), 8),
      ...lessons,
      keyMenu(
        ['w', 'write an entry'],
        target && ['a', `add to "${clip(target.shortTitle ?? target.title, 30)}"`],
        ['s', 'skip with a reason'],
        ['Enter', 'later'],
      ),
    );
  // The key is undefined once the prompt has timed out.
  let key: string | undefined = '';
  const resume = () => command(key === 'a' && target ? 'draft --append' : 'draft');
  await catchInterrupt(async () => {
    if (waiting.length > 0) key = await askKey(timeoutSeconds);
    const entries: Entry[] = [];
    if (key === 's' || key === 'w' || (key === 'a' && target)) {
      const format = key === 's' ? waiverFormat(project) : primary;
      const entry = await beginEntry(project, format, commits, key === 'a' ? target : undefined);
      entries.push(await askEntry(project, entry));
    } else if (waiting.length > 0) warn(style.dim(`Later, then: ${command(writerOf(primary))}`));
    // Older fixes come up only when the person is writing anyway.
    const unexplained = key === 's' ? [] : unexplainedFixes(project, verdict);
    const wanted = unexplained.filter((each) => each === latest || entries.length > 0);
    const fixes = await offerFixes(project, wanted, key === undefined ? 0 : timeoutSeconds);
    warn(...(await finishEntries(project, [...entries, ...fixes.entries])));
    await writeStubs(project, fixes.stubs);
  }, resume);
}

/** Shows each fix's stub, and asks what to do with it. A timeout of 0 keeps them all for later, unasked. */
export async function offerFixes(project: Project, fixes: readonly Judged[], timeoutSeconds?: number) {
  const chosen: { entries: Entry[]; stubs: Entry[] } = { entries: [], stubs: [] };
  const format = fixFormat(project);
  if (!format || format.name === project.config.primary) return chosen;
  let isAsking = timeoutSeconds !== 0;
  for (const { commit } of fixes) {
    const entry = await beginEntry(project, format, [commit]);
    if (isAsking) showStub(entry, await earlierFixLines(project, [commit]));
    const key = isAsking ? await askKey(timeoutSeconds) : undefined;
    isAsking = key !== undefined;
    if (key === 'w') chosen.entries.push(await askEntry(project, entry));
    else if (key === 'e') chosen.stubs.push(entry);
    else {
      await saveAnswers(project.repo, format, [commit], {});
      const notice = `The ${format.label} stub is kept outside the work tree.`;
      warn(style.dim(`${notice} Finish it with: ${finishCommand(entry)}`));
    }
  }
  return chosen;
}

export async function writeStubs(project: Project, stubs: readonly Entry[]): Promise<void> {
  for (const entry of stubs) {
    const [file] = await editLogs(project, [{ ...planEntry(entry), unfinished: true }]);
    warn(
      `${style.green('Wrote')} the stub into ${file?.path ?? newRecordsRoot(entry.format)}. Until it is filled in, it stops \`git commit -a\` and \`git pull --rebase\`.`,
      `Finish it in your editor and commit it, or run: ${finishCommand(entry)}`,
    );
  }
}

/** Earlier entries on the same files, in case this is an old bug come back. */
export async function earlierFixLines(project: Project, commits: readonly Commit[]): Promise<string[]> {
  const lessons = commits[0] ? await findLessons(project, commits[0]) : [];
  return lessons.map(
    ({ record, path }) =>
      `Is this ${style.cyan(nameOf(record))} again? ${record.id ? quoted(record.title) : 'It'} was also in ${path}.`,
  );
}

function showStub({ format, facts }: Entry, earlier: string[]): void {
  const [commit] = facts.commits;
  const root = newRecordsRoot(format);
  const known = format.describeStub?.(facts) ?? {};
  warn(
    '',
    `${BRAND}  ${commitCells(commit).join(' ')} has no ${format.label} entry`,
    ...columns(Object.entries(known).map(([name, value]) => [style.dim(name), value])),
    ...earlier,
    keyMenu(
      ['w', 'answer the rest now'],
      ['e', `put the stub in ${format.owns(root) ? root : 'a new file'} to edit`],
      ['Enter', 'later'],
    ),
  );
}

function finishCommand({ format, facts }: Entry): string {
  return command(writerOf(format), [facts.commits[0].short]);
}
