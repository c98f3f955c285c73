import { findUnreachable, shortSha } from '../git/commits.ts';
import { resolveCommits } from '../git/objects.ts';
import { branchName, currentBranch, defaultBranchRefs } from '../git/refs.ts';
import { isShallow, type Repo } from '../git/repo.ts';
import { tableAt } from '../system/collections.ts';
import { BLANK, pasteQuote, sameCommand } from '../system/command.ts';
import { UserError } from '../system/errors.ts';
import { readJsonIfValid } from '../system/read-files.ts';
import type { Range } from './scope.ts';
import { fetchRemedy } from './scope.ts';
import type { Verdict } from './verdict.ts';
import { isMissing } from './verdict.ts';

/** What GitHub Actions or GitLab CI says of the job. Elsewhere, it is all empty. */
interface Job {
  /** Names for the target of the pull request or merge queue, the best first. */
  targets: string[];
  /** The branch's tip before the push that started the job. */
  before: string | undefined;
  branch: string | undefined;
  defaultBranch: string | undefined;
}

function readJob(env: NodeJS.ProcessEnv): Job {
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
    branch: given(env.GITHUB_REF_NAME, env.CI_COMMIT_REF_NAME, env.GITHUB_REF, tableAt(event).ref).map(
      branchName,
    )[0],
    defaultBranch: given(tableAt(event, 'repository').default_branch, env.CI_DEFAULT_BRANCH)[0],
  };
}

/** Before a branch's first push, its SHA is all zeros. */
function given(...values: unknown[]): string[] {
  return values.filter((value): value is string => typeof value === 'string' && /[^0]/.test(value));
}

/** What a CI job should compare HEAD with: its pull request's target, or the default branch, or on that branch the tip before the push. */
export async function findRange(repo: Repo): Promise<Range> {
  const { targets, before, branch, defaultBranch } = readJob(process.env);
  const defaults = given(defaultBranch && `origin/${defaultBranch}`, ...(await defaultBranchRefs(repo)));
  const shas = await resolveCommits(repo, ['HEAD', ...targets, ...given(before), ...defaults]);
  if (targets.length > 0)
    return { base: targets.find((rev) => shas.has(rev)) ?? refuseHidden(repo, targets[0]) };

  const main = defaults.find((rev) => shas.has(rev));
  const mainName = defaultBranch ?? (main && branchName(main));
  // The whole branch is judged at each push, or one more push would make a failed check pass.
  if (branch && mainName && branch !== mainName) {
    const base = defaults.find(
      (rev) => shas.has(rev) && [rev, `origin/${branchName(rev)}`].includes(`origin/${mainName}`),
    );
    return { base: base ?? refuseHidden(repo, `origin/${mainName}`), target: `refs/heads/${branch}` };
  }

  const [head = '', mainSha] = [shas.get('HEAD'), main && shas.get(main)];
  const isAhead = async (sha: string) => (await findUnreachable(repo, [head], [sha])).has(head);
  if (before && shas.has(before))
    return { base: before, behind: mainSha && (await isAhead(mainSha)) ? [mainSha] : [] };

  const withBase = () => sameCommand({ flags: { base: BLANK } });
  // A shallow clone of one branch takes that branch for the default one.
  if (isShallow(repo) && (before || !main || mainSha === head)) refuseHidden(repo, before);
  if (!main || !mainSha)
    throw new UserError('there is no default branch to compare with.', `Name the base: ${withBase()}`);
  // After a forced push to the default branch, comparing it with itself would pass anything.
  if (before && !(await isAhead(mainSha)))
    throw new UserError(
      `the branch's last commit before this push (${before}) is not in this clone, so loghooks cannot tell what the push added.`,
      `Fetch it first: git fetch origin ${pasteQuote(before)}\nOr name the base: ${withBase()}`,
    );
  return { base: main, target: `refs/heads/${branch ?? (await currentBranch(repo)) ?? 'HEAD'}` };
}

function refuseHidden(repo: Repo, base: string | undefined): never {
  throw new UserError(
    `the base${base ? ` (${base})` : ''} is not in this ${isShallow(repo) ? 'shallow ' : ''}clone.`,
    fetchRemedy(repo),
  );
}

/** A verdict as GitHub Actions workflow commands. */
export function annotate({ commits, problems, warnings }: Verdict, level: 'error' | 'warning'): string[] {
  const lines = commits
    .filter(isMissing)
    .map(({ commit, reason }) =>
      workflowCommand(
        level,
        { title: 'Commit with no record' },
        `${shortSha(commit.sha)} ${commit.subject}: ${reason}`,
      ),
    );
  for (const { file, line, rule, severity, message, remedy } of [...problems, ...warnings]) {
    const where = { file, line: String(line), title: `loghooks ${rule}` };
    lines.push(
      workflowCommand(
        severity === 'error' ? level : severity,
        where,
        remedy ? `${message} Run: ${remedy}` : message,
      ),
    );
  }
  return lines;
}

function workflowCommand(name: string, properties: Record<string, string>, message: string): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${value.replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${list.join(',')}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
