import { findUnreachable } from '../../git/commits.ts';
import { resolveCommits } from '../../git/objects.ts';
import { defaultBranchRefs } from '../../git/refs.ts';
import { isShallow, type Repo } from '../../git/repo.ts';
import { BLANK, sameCommand, shellQuote } from '../../system/command.ts';
import { UserError } from '../../system/errors.ts';
import { SHALLOW_REMEDY } from '../scope.ts';
import { readJob } from './job.ts';

export interface Range {
  base: string;
  /** Commits whose history is left out too: what a branch merges in from the default one is not its work. */
  behind: string[];
}

/** What a CI job should compare HEAD with: its pull request's target, the tip before its push, or the default branch. */
export async function findRange(repo: Repo): Promise<Range> {
  const { targets, before, branch, defaultBranch } = readJob(process.env);
  const defaults = [
    ...(defaultBranch ? [`origin/${defaultBranch}`] : []),
    ...(await defaultBranchRefs(repo)),
  ];
  const shas = await resolveCommits(repo, ['HEAD', ...targets, ...(before ? [before] : []), ...defaults]);
  if (targets.length > 0)
    return { base: targets.find((rev) => shas.has(rev)) ?? refuseHidden(repo, targets[0]), behind: [] };

  const main = defaults.find((rev) => shas.has(rev));
  const [head = '', mainSha] = [shas.get('HEAD'), main && shas.get(main)];
  const isAhead = async (sha: string) => (await findUnreachable(repo, [head], [sha])).has(head);
  if (before && shas.has(before))
    return { base: before, behind: mainSha && (await isAhead(mainSha)) ? [mainSha] : [] };

  // A shallow clone of one branch takes that branch for the default one.
  if (isShallow(repo) && (before || !main || mainSha === head)) refuseHidden(repo, before);
  if (!main || !mainSha)
    throw new UserError(
      'there is no default branch to compare with.',
      `Name the base: ${sameCommand({ flags: { base: BLANK } })}`,
    );
  // After a forced push to the default branch, comparing it with itself would pass anything.
  if (before && (!branch || !defaultBranch || branch === defaultBranch) && !(await isAhead(mainSha)))
    throw new UserError(
      `the tip before this push (${before}) is not in this clone, so what the push added is unknown.`,
      `Fetch it first: git fetch origin ${shellQuote(before)}\nOr name the base: ${sameCommand({ flags: { base: BLANK } })}`,
    );
  return { base: main, behind: [] };
}

function refuseHidden(repo: Repo, base: string | undefined): never {
  throw new UserError(
    `the base${base ? ` (${base})` : ''} is not in this ${isShallow(repo) ? 'shallow ' : ''}clone.`,
    SHALLOW_REMEDY,
  );
}
