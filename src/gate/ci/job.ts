import { tableAt } from '../../system/collections.ts';
import { readJsonIfValid } from '../../system/read-files.ts';

/** What GitHub Actions or GitLab CI says of the job. Elsewhere, it is all empty. */
export interface Job {
  /** Names for the target of the pull request or merge queue, the best first. */
  targets: string[];
  /** The branch's tip before the push that started the job. */
  before: string | undefined;
  branch: string | undefined;
  defaultBranch: string | undefined;
}

export function readJob(env: NodeJS.ProcessEnv): Job {
  const event = env.GITHUB_EVENT_PATH ? readJsonIfValid(env.GITHUB_EVENT_PATH) : undefined;
  const remote = (branch: string | undefined) => branch && `origin/${branch}`;
  return {
    targets: given(
      remote(env.GITHUB_BASE_REF),
      tableAt(event, 'pull_request', 'base').sha,
      tableAt(event, 'merge_group').base_sha,
      env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA,
      env.CI_MERGE_REQUEST_DIFF_BASE_SHA,
      remote(env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME),
    ),
    before: given(tableAt(event).before, env.CI_COMMIT_BEFORE_SHA)[0],
    branch: given(env.GITHUB_REF_NAME, env.CI_COMMIT_REF_NAME)[0],
    defaultBranch: given(tableAt(event, 'repository').default_branch, env.CI_DEFAULT_BRANCH)[0],
  };
}

/** Before a branch's first push, its SHA is all zeros. */
function given(...values: unknown[]): string[] {
  return values.filter((value): value is string => typeof value === 'string' && /[^0]/.test(value));
}
