import { fixFormat, type Project } from '../core/project.ts';
import { writerOf } from '../core/remedies.ts';
import type { Judged } from '../gate/verdict.ts';
import { commitCells } from '../gate/waiting.ts';
import type { Commit } from '../git/commits.ts';
import { findLessons } from '../read/lessons.ts';
import { command } from '../system/command.ts';
import { columns, keyMenu } from '../system/terminal/layout.ts';
import { BRAND, style, warn } from '../system/terminal/output.ts';
import { askKey } from '../system/terminal/prompts.ts';
import { quoted } from '../system/text.ts';
import { editLogs } from './edit-logs.ts';
import { askEntry, beginEntry, type Entry, planEntry } from './entry.ts';
import { saveAnswers } from './saved-answers.ts';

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
    await editLogs(project, [{ ...planEntry(entry), unfinished: true }]);
    warn(
      `${style.green('Wrote')} the stub into ${entry.format.roots[0]}. Until it is filled in, it stops \`git commit -a\` and \`git pull --rebase\`.`,
      `Finish it in your editor and commit it, or run: ${finishCommand(entry)}`,
    );
  }
}

/** Earlier entries on the same files, in case this is an old bug come back. */
export async function earlierFixLines(project: Project, commits: readonly Commit[]): Promise<string[]> {
  const lessons = commits[0] ? await findLessons(project, commits[0]) : [];
  return lessons.map(
    ({ record: { id = '', title }, path }) =>
      `Is this ${style.cyan(id)} again? ${quoted(title)} was also in ${path}.`,
  );
}

function showStub({ format, facts }: Entry, earlier: string[]): void {
  const [commit] = facts.commits;
  const known = format.describeStub?.(facts) ?? {};
  warn(
    '',
    `${BRAND}  ${commitCells(commit).join(' ')} has no ${format.label} entry`,
    ...columns(Object.entries(known).map(([name, value]) => [style.dim(name), value])),
    ...earlier,
    keyMenu(
      ['w', 'answer the rest now'],
      ['e', `put the stub in ${format.roots[0]} to edit`],
      ['Enter', 'later'],
    ),
  );
}

function finishCommand({ format, facts }: Entry): string {
  return command(writerOf(format), [facts.commits[0].short]);
}
