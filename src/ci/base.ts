import { tableAt } from '../base/collections.ts';
import { UserError } from '../base/errors.ts';
import { command } from '../base/program.ts';
import { readCache } from '../files/read.ts';
import { SHALLOW_REMEDY } from '../gate/scope.ts';
import { resolveCommits } from '../git/objects.ts';
import { defaultBranchRefs } from '../git/refs.ts';
import { isShallow, type Repo } from '../git/repo.ts';

/** What a CI job should compare HEAD with: its pull request's target, the tip before its push, or the default branch. */
export async function findBase(repo: Repo): Promise<string> {
  const { required, optional } = fromEnvironment(process.env);
  // Before a branch's first push the SHA is all zeros, and after a forced one it may be gone.
  const named = [...required, ...optional].filter((rev) => /[^0]/.test(rev));
  const existing = await resolveCommits(repo, named);
  const found = named.find((rev) => existing.has(rev));
  const isHidden =
    named[0] !== undefined &&
    !existing.has(named[0]) &&
    (required.length > 0 ? !required.some((rev) => existing.has(rev)) : isShallow(repo));
  const base = isHidden ? undefined : (found ?? (await defaultBranchRefs(repo))[0]);
  // A shallow clone of one branch takes that branch for the default one.
  const isOwnTip =
    base &&
    !found &&
    isShallow(repo) &&
    new Set((await resolveCommits(repo, [base, 'HEAD'])).values()).size === 1;
  if (base && !isOwnTip) return base;
  if (isShallow(repo) || isHidden)
    throw new UserError(
      `the base${named[0] ? ` (${named[0]})` : ''} is not in this ${isShallow(repo) ? 'shallow ' : ''}clone.`,
      SHALLOW_REMEDY,
    );
  throw new UserError(
    'there is no default branch to compare with.',
    `Name the base: ${command('check --base <ref>')}`,
  );
}

function fromEnvironment(env: NodeJS.ProcessEnv): { required: string[]; optional: string[] } {
  const event = env.GITHUB_EVENT_PATH ? readCache(env.GITHUB_EVENT_PATH) : undefined;
  const remote = (branch: unknown) => (typeof branch === 'string' && branch ? `origin/${branch}` : undefined);
  const texts = (values: unknown[]) =>
    values.filter((value) => typeof value === 'string' && value !== '') as string[];
  return {
    required: texts([
      remote(env.GITHUB_BASE_REF),
      tableAt(event, 'pull_request', 'base').sha,
      tableAt(event, 'merge_group').base_sha,
      env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA,
      env.CI_MERGE_REQUEST_DIFF_BASE_SHA,
      remote(env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME),
    ]),
    optional: texts([
      tableAt(event).before,
      env.CI_COMMIT_BEFORE_SHA,
      remote(tableAt(event, 'repository').default_branch),
      remote(env.CI_DEFAULT_BRANCH),
    ]),
  };
}
