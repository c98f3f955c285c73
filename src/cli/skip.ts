import type { Command } from 'commander';
import { openProject, waiverFormat } from '../core/project.ts';
import { commitLines } from '../gate/commit-rows.ts';
import { judgeWaiting } from '../gate/judge.ts';
import { missingCommits } from '../gate/verdict.ts';
import { readNamed } from '../git/commits.ts';
import type { ExitCode } from '../system/errors.ts';
import { print } from '../system/terminal/output.ts';
import { flagsToAnswers } from '../write/answers.ts';
import { answerEntry, beginEntry, finishEntries } from '../write/entry.ts';
import { catchInterrupt } from '../write/interview.ts';
import { refuseMidOperation } from '../write/open-operation.ts';
import { acceptAnswers } from './answers-flag.ts';
import { act, define, NO_COMMIT_FLAG } from './define.ts';

type SkipOptions = { reason?: string; commit: boolean };

export function defineSkip(program: Command): void {
  const command = define(
    program,
    'skip [rev...]',
    [
      'let commits be pushed with no record, and say why',
      'This commits a waiver: a small file with your reason, which reviewers can read.',
      "It covers the commits or ranges that you name, or else this branch's commits that have no record.",
    ],
    "skip a312f04 --reason 'Generated code only'",
  )
    .option('--reason <text>', 'why these commits need no entry')
    .option(...NO_COMMIT_FLAG)
    .action(act(skip));
  acceptAnswers(command);
}

async function skip(revs: string[], options: SkipOptions): Promise<ExitCode> {
  const project = await openProject();
  if (options.commit) refuseMidOperation(project);
  const commits =
    revs.length > 0 ? await readNamed(project, revs) : missingCommits(await judgeWaiting(project));
  if (commits.length === 0) {
    print('No commit on this branch needs an entry, so there is nothing to waive.');
    return 0;
  }
  const given = await flagsToAnswers(options, ['reason']);
  const finished = await catchInterrupt(async () => {
    const waiver = await beginEntry(project, waiverFormat(project), commits);
    const entry = await answerEntry(project, waiver, given);
    const result = await finishEntries(project, [entry], options);
    print('Waived:', ...commitLines(commits), ...result);
  });
  return finished ? 0 : 1;
}
