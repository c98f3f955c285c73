import { isOwnPath } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import type { Judged, Verdict } from '../gate/verdict.ts';
import type { Commit } from '../git/commits.ts';
import { findUnreachable, pathsOf, shortSha } from '../git/commits.ts';
import { headSha, mergedArgs } from '../git/refs.ts';
import { must } from '../system/collections.ts';
import { sameCommand } from '../system/command.ts';
import { UserError } from '../system/errors.ts';

export interface CommitOptions {
  commit: boolean;
  /** The flag. Without it, `logCommit` decides. */
  amend?: boolean;
}

/**
 * Whether the records for these commits go into the commit itself. That takes one commit of work, at the tip and not
 * merged. Otherwise the flag is refused, and the setting falls back to a log commit.
 */
export async function shouldAmend(
  project: Project,
  commits: readonly Commit[],
  amend?: boolean,
): Promise<boolean> {
  if (!amend && project.config.logCommit !== 'amend') return false;
  const obstacle = await findObstacle(project, commits);
  if (obstacle && amend)
    throw new UserError(
      `--amend cannot be used: ${obstacle}.`,
      `To commit the record separately: ${sameCommand({ flags: { amend: false } })}`,
    );
  return !obstacle;
}

/** Where records are amended in, a record covers only the last commit, and older commits are left for another record. */
export function chooseWaiting(
  project: Project,
  { scope }: Verdict,
  waiting: Judged[],
  amend?: boolean,
): Judged[] {
  const last = waiting.filter(({ commit }) => commit.sha === scope.tips[0]?.sha);
  return (amend || project.config.logCommit === 'amend') && last.length > 0 ? last : waiting;
}

async function findObstacle(project: Project, commits: readonly Commit[]): Promise<string | undefined> {
  const [head, merged] = await Promise.all([headSha(project), mergedArgs(project)]);
  const other = commits.find(({ sha }) => sha !== head);
  if (other) return `${shortSha(other.sha)} is not the last commit`;
  const commit = must(commits[0]);
  if (commit.parents.length > 1 || pathsOf(commit).every((path) => isOwnPath(project, path)))
    return 'the last commit is a merge, or changes only the logs';
  if ((await findUnreachable(project, [commit.sha], merged)).size === 0)
    return 'the last commit is already merged';
  return undefined;
}
