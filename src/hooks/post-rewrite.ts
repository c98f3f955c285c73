import { isLogCommit, looksLikeLogCommit } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { operationInProgress } from '../git/repo.ts';
import { command } from '../system/command.ts';
import { type ExitCode, UserError } from '../system/errors.ts';
import { limit } from '../system/terminal/layout.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { readStdin } from '../system/terminal/stdin.ts';
import { relinkAfter } from '../write/rewrites/after-rewrite.ts';
import { findMisplacedAmend } from '../write/rewrites/fold.ts';
import type { Pair } from '../write/rewrites/pairs.ts';
import { readPairs } from '../write/rewrites/pairs.ts';
import { relinkLines } from '../write/rewrites/relink.ts';

export async function postRewrite(project: Project, [event]: string[]): Promise<ExitCode> {
  const kind = event === 'amend' ? 'amend' : 'rebase';
  const input = readStdin();
  if (kind === 'amend' && operationInProgress(project.repo)) return 0;
  const pairs = await readPairs(project, kind, input);
  // A fixup can land in a log commit just as an amend can.
  const tip = pairs.at(-1)?.next;
  const isInLogCommit = ({ old, next }: Pair) =>
    isLogCommit(project, old) && looksLikeLogCommit(project, next);
  const amended = pairs.find((pair) => pair.next === tip && (kind === 'amend' || isInLogCommit(pair)));
  const misplaced = amended && (await findMisplacedAmend(project, amended.next, amended.old));
  if (misplaced) {
    const what = kind === 'amend' ? 'amend' : 'fixup';
    warn(`${BRAND}: that ${what} went into the log commit, not into your commit beneath it.`);
    warn(`To move it there:  ${command('fold')}`);
  }
  if ((misplaced && kind === 'amend') || project.config.relink === 'off') return 0;
  const relinked = await relinkAfter(project, kind, pairs).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`the records were not relinked: ${error.message}`, `Try again: ${command('relink')}`);
  });
  warn(...limit(relinkLines(relinked, `${BRAND}: `), 10));
  return 0;
}
