import { type Project, primaryFormat, waiverFormat } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { writerOf } from '../core/remedies.ts';
import type { Judged, Verdict } from '../gate/verdict.ts';
import { appendTarget, commitCells, unexplainedFixes, withoutRecord } from '../gate/waiting.ts';
import { command } from '../system/command.ts';
import { columns, keyMenu, limit } from '../system/terminal/layout.ts';
import { BRAND, style, warn } from '../system/terminal/output.ts';
import { askKey } from '../system/terminal/prompts.ts';
import { plural, truncate } from '../system/text.ts';
import { askEntry, beginEntry, type Entry, finishEntries } from './entry.ts';
import { keepingAnswers } from './interview.ts';
import { offerFixes, writeStubs } from './offer-fixes.ts';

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
  const waiting = withoutRecord(project, verdict);
  const target = appendTarget(project, verdict);
  const commits = waiting.map(({ commit }) => commit);
  if (waiting.length > 0)
    warn(
      '',
      `${BRAND}  ${plural(waiting.length, 'commit has', 'commits have')} no ${primary.label} entry`,
      ...limit(columns(waiting.map(({ commit, fix }) => [...commitCells(commit), FIX_MARKS[fix]])), 8),
      ...lessons,
      keyMenu(
        ['w', 'write an entry'],
        target && ['a', `add to "${truncate(titleOf(target), 30)}"`],
        ['s', 'skip with a reason'],
        ['Enter', 'later'],
      ),
    );
  // The key is undefined once the prompt has timed out.
  let key: string | undefined = '';
  const resume = () => command(key === 'a' && target ? 'draft --append' : 'draft');
  await keepingAnswers(async () => {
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

function titleOf(record: LogRecord): string {
  return record.title.replace(/^.{1,60}? - /, '');
}
