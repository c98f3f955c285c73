import { type Command, Option } from 'commander';
import { openProject, type Project, primaryFormat } from '../core/project.ts';
import { remedyLines } from '../gate/blocked-push.ts';
import { judgeWaiting } from '../gate/judge.ts';
import { findReader } from '../gate/reader.ts';
import { isMissing } from '../gate/verdict.ts';
import { appendTarget, commitCells, unexplainedFixes, withoutRecord } from '../gate/waiting.ts';
import { readNamed, shortSha } from '../git/commits.ts';
import { sameCommand } from '../system/command.ts';
import { type ExitCode, UserError } from '../system/errors.ts';
import { columns, limit } from '../system/terminal/layout.ts';
import { BRAND, print, warn } from '../system/terminal/output.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import { plural } from '../system/text.ts';
import type { CommitOptions } from '../write/amend.ts';
import { chooseWaiting, shouldAmend } from '../write/amend.ts';
import { flagsToAnswers } from '../write/answers.ts';
import { refuseMidOperation } from '../write/commit-logs.ts';
import { answerEntry, beginEntry, type Entry, finishEntries } from '../write/entry.ts';
import { catchInterrupt } from '../write/interview.ts';
import { offerFixes, writeStubs } from '../write/offer.ts';
import { AMEND_FLAG, act, define, NO_COMMIT_FLAG, reference, repeated } from './define.ts';

type DraftOptions = CommitOptions & { append?: boolean };

export function defineDraft(program: Command): void {
  define(
    program,
    'draft [rev...]',
    "write and commit a record; by default for this branch's commits that have none",
    'draft --title "Webhook retries" --motivation "Receivers lost events during deploys"',
  )
    .option('--title <text>', "default: the main commit's subject")
    .option('--motivation <text>', 'why the work was needed')
    .option('--change <text>', 'a group of changes; repeatable (default: one for each commit)', repeated)
    .option('--details <text>', 'key technical details')
    .option('--lessons <text>', 'lessons learned')
    .option('--next <text>', 'the next step')
    .option('--type <type>', 'feat, fix, refactor, chore, docs or test (default: from the commits)')
    .option('--scope <name>', 'repeatable (default: from the commits)', repeated)
    .option('--issue <number>', 'default: from the branch name or the commits', reference)
    .option('--pr <number>', 'the pull request', reference)
    .option('--append', 'add to your entry on this branch that is not merged yet')
    .addOption(new Option(...AMEND_FLAG).conflicts('append'))
    .option(...NO_COMMIT_FLAG)
    .action(act(draft));
}

async function draft(revs: string[], options: DraftOptions, command: Command): Promise<ExitCode> {
  const project = await openProject();
  if (options.commit) refuseMidOperation(project);
  const verdict = await judgeWaiting(project);
  const waiting = chooseWaiting(project, verdict, withoutRecord(project, verdict), options.amend).map(
    ({ commit }) => commit,
  );
  const commits = revs.length > 0 ? await readNamed(project, revs) : waiting;
  // Each flag that takes a value answers the question of the same name.
  const answerFlags = command.options.filter(({ required }) => required).map((option) => option.name());
  const given = await flagsToAnswers(options, answerFlags);
  const asks = Object.keys(given).length === 0 && personIsPresent();
  const primary = primaryFormat(project);
  const target = options.append ? await appendTarget(project) : undefined;
  if (options.append && !target) {
    const message = `this branch has no unmerged ${primary.label} entry of yours to add to.`;
    throw new UserError(message, 'Leave out --append to write a new one.');
  }
  if (commits.length === 0 && Object.keys(given).length > 0) {
    const newest = verdict.commits.findLast(({ state }) => state !== 'exempt');
    const retry = sameCommand({ args: [newest ? shortSha(newest.commit.sha) : 'HEAD'] });
    const message = 'no commit on this branch is waiting for an entry, so nothing was written.';
    throw new UserError(message, `To write one anyway, name its commits: ${retry}`, 1);
  }
  if (options.amend && commits.length > 0) await shouldAmend(project, commits, true); // refuses before anything is asked
  const finished = await catchInterrupt(async () => {
    const entries: Entry[] = [];
    if (commits.length > 0) {
      const heading = `${BRAND}  a ${primary.label} entry for ${plural(commits.length, 'commit')}`;
      if (asks) warn(heading, ...limit(columns(commits.map(commitCells)), 8));
      entries.push(await answerEntry(project, await beginEntry(project, primary, commits, target), given));
    }
    const toOffer = asks && revs.length === 0 ? unexplainedFixes(project, verdict) : [];
    const fixes = await offerFixes(project, toOffer);
    entries.push(...fixes.entries);
    print(...(await finishEntries(project, entries, options)));
    await writeStubs(project, fixes.stubs);
    if (options.commit || entries.length === 0) await sayWhatIsLeft(project, entries.length > 0);
  });
  return finished ? 0 : 1;
}

async function sayWhatIsLeft(project: Project, wrote: boolean): Promise<void> {
  const verdict = await judgeWaiting(project);
  const missing = verdict.commits.filter(isMissing);
  const [tip] = verdict.scope.tips;
  if (tip && missing.length > 0) {
    const rows = missing.map(({ commit, reason }) => [...commitCells(commit), reason]);
    const remedies = remedyLines(project, tip, missing, await findReader(project));
    print('Still open before a push:', ...limit(columns(rows), 8), ...remedies);
  } else if (!wrote) print('No commit on this branch is waiting for an entry.');
}
