import type { Project } from '../core/project.ts';
import { shortSha } from '../git/commits.ts';
import { operationInProgress } from '../git/repo.ts';
import { command } from '../system/command.ts';
import { type ExitCode, failingAs } from '../system/errors.ts';
import { limit } from '../system/terminal/layout.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { readStdin } from '../system/terminal/stdin.ts';
import { relinkAfter } from '../write/rewrites/after-rewrite.ts';
import { applyFolds, type Fold, findReasonToAsk, foldRemedies, planFolds } from '../write/rewrites/fold.ts';
import { findMisplacedBy } from '../write/rewrites/misplaced.ts';
import { type Rewrite, readRewrite } from '../write/rewrites/pairs.ts';
import { readUnmerged } from '../write/rewrites/rebuild-branch.ts';
import { relinkLines } from '../write/rewrites/relink.ts';
import {
  describeMixedSquash,
  dropWaiversFromMessages,
  findMixedSquashes,
} from '../write/rewrites/squashed.ts';
import { followRewrite } from '../write/saved-answers.ts';

export async function postRewrite(project: Project, [event]: string[]): Promise<ExitCode> {
  const kind = event === 'amend' ? 'amend' : 'rebase';
  const input = readStdin();
  if (kind === 'amend' && operationInProgress(project.repo)) return 0;
  const asMade = await readRewrite(project, kind, input);
  const folded = await foldMisplaced(project, asMade);
  const { rewrite, squashes } = await reportSquashes(project, folded);
  await followRewrite(project.repo, rewrite.pairs);
  if (project.config.relink === 'off') return 0;
  const relinked = await failingAs(
    'the records were not updated to cite the new SHAs',
    `Try again: ${command('relink')}`,
    relinkAfter(project, rewrite, squashes),
  );
  // A fold has printed its own line, so the citations that it changed are not reported again.
  warn(...limit(relinkLines(folded === asMade ? relinked : { ...relinked, citations: 0 }, `${BRAND}: `), 10));
  return 0;
}

/** Moves what landed in a log commit into the work beneath, or says why not. */
async function foldMisplaced(project: Project, rewrite: Rewrite): Promise<Rewrite> {
  const found = await findMisplacedBy(project, rewrite);
  if (found.length === 0) return rewrite;
  const branch = await readUnmerged(project);
  const { folds, refused } = planFolds(project, branch, found);
  const unasked: Fold[] = [];
  for (const fold of folds) {
    const obstacle = await findReasonToAsk(project, branch, fold, rewrite);
    if (obstacle) refused.push({ misplaced: fold, obstacle });
    else unasked.push(fold);
  }
  const result = unasked.length > 0 ? await applyFolds(project, branch, unasked, rewrite) : undefined;
  if (result) warn(`${BRAND}: ${result.said}`);
  for (const { misplaced, obstacle } of refused) {
    const what = rewrite.kind === 'amend' ? 'that amend' : 'a fixup';
    const where = `the log commit ${shortSha(misplaced.commit.sha)}`;
    warn(
      `${BRAND}: ${what} went into ${where}, not into the commit beneath it. It was not moved, because ${obstacle.reason}.`,
    );
    warn(...foldRemedies(misplaced, obstacle));
  }
  return result?.rewrite ?? rewrite;
}

async function reportSquashes(project: Project, rewrite: Rewrite) {
  const squashes = await findMixedSquashes(project, rewrite);
  const mayRewrite = project.config.relink === 'commit';
  const result = mayRewrite
    ? await dropWaiversFromMessages(project, rewrite, squashes)
    : { rewrite, squashes };
  if (result.rewrite !== rewrite)
    warn(
      `${BRAND}: removed the waiver from the squashed commit's message, because it applied to only some of the commits.`,
    );
  for (const squash of result.squashes) {
    const [first, ...rest] = describeMixedSquash(project, squash);
    warn(`${BRAND}: ${first}`, ...rest);
  }
  return result;
}
