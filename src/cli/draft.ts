import { type Command, Option } from 'commander';
import { openProject, type Project, primaryFormat } from '../core/project.ts';
import { MOTIVATION } from '../core/questions.ts';
import { remedyLines } from '../gate/blocked-push.ts';
import { commitCells, commitLines } from '../gate/commit-rows.ts';
import { judgeWaiting } from '../gate/judge.ts';
import { findReader } from '../gate/reader.ts';
import { isMissing, needsFixRecord } from '../gate/verdict.ts';
import { appendTarget, unexplainedFixes, withoutRecord } from '../gate/waiting.ts';
import { readNamed, shortSha } from '../git/commits.ts';
import { must } from '../system/collections.ts';
import { sameCommand } from '../system/command.ts';
import { type ExitCode, UserError } from '../system/errors.ts';
import { runContext } from '../system/run-context.ts';
import { columns, limit } from '../system/terminal/layout.ts';
import { BRAND, print, warn } from '../system/terminal/output.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import { plural } from '../system/text.ts';
import type { CommitOptions } from '../write/amend.ts';
import { chooseWaiting, shouldAmend } from '../write/amend.ts';
import { answerFromMessages, flagsToAnswers } from '../write/answers.ts';
import { answerEntry, beginEntry, finishEntries } from '../write/entry.ts';
import { catchInterrupt } from '../write/interview.ts';
import { beginMenus, offerFix, writeStubs } from '../write/menus.ts';
import { refuseMidOperation } from '../write/open-operation.ts';
import { acceptAnswers } from './answers-flag.ts';

import { AMEND_FLAG, act, define, NO_COMMIT_FLAG, reference, repeated } from './define.ts';

type DraftOptions = CommitOptions & { append?: boolean; fromMessage?: boolean };

export function defineDraft(program: Command): void {
  const command = define(
    program,
    'draft [rev...]',
    [
      'write and commit a record of why some commits were made',
      'The record is a devlog entry, unless the config chooses another log.',
      "It covers the commits or ranges that you name, or else this branch's commits that have no record.",
      'At a terminal, leave out the flags to be asked for the reason.',
    ],
    "draft --motivation 'Receivers lost events during deploys'",
  )
    .option(
      '--title <text>',
      "the record's title (default: the commit's subject, or for several commits, the branch's name)",
    )
    .option('--motivation <text>', 'why the work was needed')
    .addOption(
      new Option('--from-message', 'use the body of the commit message as the motivation').conflicts(
        'motivation',
      ),
    )
    .option(
      '--change <text>',
      'one item for the list of changes; repeatable (default: one for each commit)',
      repeated,
    )
    .option('--details <text>', 'technical details that a later reader will need')
    .option('--lessons <text>', 'what you learned from the work')
    .option('--next <text>', 'what should be done next')
    .option('--type <type>', 'feat, fix, refactor, chore, docs or test (default: from the commits)')
    .option(
      '--scope <name>',
      'the part of the project that changed; repeatable (default: from the commits)',
      repeated,
    )
    .option(
      '--issue <number>',
      "the issue's number (default: from the branch name or the commits)",
      reference,
    )
    .option('--pr <number>', "the pull request's number", reference)
    .option('--append', 'add the commits to your latest entry on this branch, if it is not merged yet')
    .addOption(new Option(...AMEND_FLAG).conflicts('append'))
    .option(...NO_COMMIT_FLAG)
    .action(act(draft));
  acceptAnswers(command);
}

async function draft(revs: string[], options: DraftOptions): Promise<ExitCode> {
  const project = await openProject();
  if (options.commit) refuseMidOperation(project);
  const verdict = await judgeWaiting(project);
  // Each flag that takes a value answers the question of the same name.
  const given = await flagsToAnswers(options, must(runContext().typed).valueFlags);
  const hasAnswers = options.fromMessage || Object.keys(given).length > 0;
  const asks = !hasAnswers && personIsPresent();
  const fixes = asks && revs.length === 0 ? unexplainedFixes(project, verdict) : [];
  const waiting = chooseWaiting(project, verdict, withoutRecord(project, verdict), options.amend);
  // A fix that needs a DEBUG_LOG entry gets both of its records from the questions about the fix.
  const work = waiting.filter(
    (judged) => options.append || !(fixes.includes(judged) && needsFixRecord(judged)),
  );
  const commits = revs.length > 0 ? await readNamed(project, revs) : work.map(({ commit }) => commit);
  const primary = primaryFormat(project);
  const target = options.append ? await appendTarget(project) : undefined;
  if (options.append && !target) {
    const message = `this branch has no unmerged ${primary.label} entry of yours to add to.`;
    throw new UserError(message, `To write a new one: ${sameCommand({ flags: { append: false } })}`);
  }
  if (commits.length === 0 && hasAnswers) {
    const newest = verdict.commits.findLast(({ state }) => state !== 'exempt');
    const retry = sameCommand({ args: [newest ? shortSha(newest.commit.sha) : 'HEAD'] });
    const message = 'no commit on this branch needs an entry, so nothing was written.';
    throw new UserError(message, `To write one anyway, name its commits: ${retry}`, 1);
  }
  if (options.amend && commits.length > 0) await shouldAmend(project, commits, true); // refuses before anything is asked
  if (options.fromMessage) Object.assign(given, await answerFromMessages(commits, MOTIVATION.key));
  const finished = await catchInterrupt(async () => {
    const menus = beginMenus(project, 'later');
    const { entries } = menus;
    if (commits.length > 0) {
      const heading = `${BRAND}  a ${primary.label} entry for ${plural(commits.length, 'commit')}`;
      if (asks) warn(heading, ...commitLines(commits));
      entries.push(await answerEntry(project, await beginEntry(project, primary, commits, target), given));
    }
    for (const fix of fixes) {
      const isCited = work.includes(fix);
      await offerFix(
        menus,
        isCited ? { ...fix, needs: fix.needs.filter((log) => log !== primary) } : fix,
        true,
      );
    }
    print(...(await finishEntries(project, entries, options)));
    await writeStubs(menus);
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
    print('These commits still need a record before you push:', ...limit(columns(rows), 8), ...remedies);
  } else if (!wrote) print('No commit on this branch needs an entry.');
}
