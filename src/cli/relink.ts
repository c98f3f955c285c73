import type { Command } from 'commander';
import { resolveRecords } from '../core/links/resolve.ts';
import { openProject } from '../core/project.ts';
import { readCitingRecords } from '../core/records/index.ts';
import { readBySha, shortSha } from '../git/commits.ts';
import { isShallow } from '../git/repo.ts';
import { type ExitCode, UserError } from '../system/errors.ts';
import { columns } from '../system/terminal/layout.ts';
import { print, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { refuseMidOperation } from '../write/commit-logs.ts';
import { findMisplacedAmend, foldAmend } from '../write/rewrites/fold.ts';
import { applyMoves, describeLost, movesOf, relinkLines } from '../write/rewrites/relink.ts';
import { act, DRY_RUN_FLAG, define, NO_COMMIT_FLAG } from './define.ts';

interface RelinkOptions {
  dryRun?: boolean;
  commit: boolean;
}

export function defineRelink(program: Command): void {
  define(program, 'relink', 'repair citations after a rewrite that ran no hook', 'relink --dry-run')
    .option(...DRY_RUN_FLAG)
    .option(...NO_COMMIT_FLAG)
    .action(act(relink));
  define(program, 'fold', 'move a stray amend out of a log commit, into the commit beneath', 'fold').action(
    act(fold),
  );
}

async function relink(options: RelinkOptions): Promise<ExitCode> {
  const project = await openProject();
  const commit = options.commit && project.config.relink !== 'worktree';
  if (commit && !options.dryRun) refuseMidOperation(project);
  // In a shallow clone the oldest commit seems to add every file, and would pass for a squash of everything.
  if (isShallow(project.repo))
    throw new UserError('cannot verify citations in a shallow clone.', 'Run: git fetch --unshallow');
  const resolutions = await withProgress('following citations', async () =>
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
  let closing = ['A dry run. Nothing was changed.'];
  if (moves.length === 0) closing = ['Nothing to relink.'];
  else if (!options.dryRun) closing = relinkLines(await applyMoves(project, moves, commit));
  print([...columns(rows), ...lost, ...closing].join('\n'));
  return 0;
}

async function fold(): Promise<ExitCode> {
  const project = await openProject();
  refuseMidOperation(project, 'Finish it first.');
  const [tip] = await readBySha(project, ['HEAD']);
  const amend = tip && (await findMisplacedAmend(project, tip));
  if (amend) print(...(await foldAmend(project, amend)));
  else print('Nothing to fold: the last commit is not an amended log commit.');
  return 0;
}
