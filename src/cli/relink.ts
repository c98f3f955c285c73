import type { Command } from 'commander';
import { resolveRecords } from '../core/links/resolve.ts';
import { openProject } from '../core/project.ts';
import { readCitingRecords } from '../core/records/index.ts';
import { readBySha, shortSha } from '../git/commits.ts';
import { isShallow } from '../git/repo.ts';
import { command } from '../system/command.ts';
import { type ExitCode, failingAs, UserError } from '../system/errors.ts';
import { columns } from '../system/terminal/layout.ts';
import { print, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { capitalise } from '../system/text.ts';
import { refuseMidOperation } from '../write/open-operation.ts';
import { relinkAfter } from '../write/rewrites/after-rewrite.ts';
import { applyFolds, foldRemedies, planFolds } from '../write/rewrites/fold.ts';
import { findMisplacedIn } from '../write/rewrites/misplaced.ts';
import { readUnmerged } from '../write/rewrites/rebuild-branch.ts';
import { applyMoves, describeLost, movesOf, relinkLines } from '../write/rewrites/relink.ts';
import { act, DRY_RUN_DONE, DRY_RUN_FLAG, define, NO_COMMIT_FLAG } from './define.ts';

interface RelinkOptions {
  dryRun?: boolean;
  commit: boolean;
}

export function defineRelink(program: Command): void {
  define(
    program,
    'relink',
    [
      'update the SHAs in records after commits were rewritten',
      'A record cites its commits by SHA, and rewriting a commit changes its SHA.',
      'The hooks update the records after an amend or a rebase.',
      'Run this after a rewrite that they did not see, such as a cherry-pick or a rebase on the server.',
    ],
    'relink --dry-run',
  )
    .option(...DRY_RUN_FLAG)
    .option(...NO_COMMIT_FLAG)
    .action(act(relink));
  define(
    program,
    'fold',
    [
      'move an amend from a log commit to the commit it was meant for',
      'A log commit is the commit that loghooks makes for a record, on top of your work.',
      'While it is the last commit, "git commit --amend" changes it and not your work.',
      'The hooks usually move such an amend or fixup down to your commit. Run this when they have not.',
    ],
    'fold',
  ).action(act(fold));
}

async function relink(options: RelinkOptions): Promise<ExitCode> {
  const project = await openProject();
  const commit = options.commit && project.config.relink !== 'worktree';
  if (commit && !options.dryRun) refuseMidOperation(project);
  // In a shallow clone the oldest commit seems to add every file, and would pass for a squash of everything.
  if (isShallow(project.repo))
    throw new UserError('cannot verify citations in a shallow clone.', 'Run: git fetch --unshallow');
  const resolutions = await withProgress('finding the commits that the records cite', async () =>
    resolveRecords(project, await readCitingRecords(project)),
  );
  const moves = movesOf(resolutions);
  const lost = resolutions
    .filter(({ sha }) => !sha)
    .map((resolution) => `${style.yellow('Unresolved:')} ${describeLost(resolution)}`);
  const rows = moves.map(({ cited, sha }) => [
    `${cited.sha} -> ${style.yellow(shortSha(sha))}`,
    cited.record.id ?? cited.record.path,
  ]);
  let closing = [DRY_RUN_DONE];
  if (moves.length === 0) closing = ['Nothing to relink.'];
  else if (!options.dryRun) closing = relinkLines(await applyMoves(project, moves, { commit }));
  print([...columns(rows), ...lost, ...closing].join('\n'));
  return 0;
}

async function fold(): Promise<ExitCode> {
  const project = await openProject();
  refuseMidOperation(project, 'Finish or abort it first. To see how: git status');
  const branch = await readUnmerged(project);
  // If HEAD is merged, it is still examined, so that the refusal can say why nothing moves.
  const candidates = branch.length > 0 ? branch : await readBySha(project, ['HEAD']);
  const { folds, refused } = planFolds(project, branch, await findMisplacedIn(project, candidates));
  const [first] = refused;
  if (folds.length === 0 && first) {
    const { misplaced, obstacle } = first;
    const message = `nothing can be moved out of ${shortSha(misplaced.commit.sha)}, because ${obstacle.reason}.`;
    throw new UserError(message, foldRemedies(misplaced, obstacle).join('\n'), 1);
  }
  if (folds.length === 0) {
    print('Nothing to fold: no log commit on this branch was amended.');
    return 0;
  }
  const { said, rewrite } = await applyFolds(project, branch, folds, {
    kind: 'amend',
    pairs: [],
    reported: [],
  });
  print(capitalise(said));
  const relinked = await failingAs(
    'the amend was moved, but the records still cite the old SHAs',
    `Try again: ${command('relink')}`,
    relinkAfter(project, rewrite),
  );
  print(...relinkLines(relinked));
  return 0;
}
