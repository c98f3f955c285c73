import type { FixKind } from '../core/commit-message.ts';
import type { LogFormat } from '../core/format.ts';
import { fixFormat, type Project, primaryFormat } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { findOlderThanInstall } from './before-install.ts';
import { exemptionRules, isRevert } from './exempt.ts';
import { findSetupCommits } from './setup-commits.ts';

/** Why commits need no record, as far as that shows without the logs. */
export async function findExempt(project: Project, commits: readonly Commit[]) {
  const exemptionOf = exemptionRules(project);
  const exemptions = new Map(commits.map((commit) => [commit, exemptionOf(commit)]));
  const older = await findOlderThanInstall(project, commits);
  const open = commits.filter((commit) => !exemptions.get(commit));
  const setup = await findSetupCommits(
    project,
    open.filter((commit) => !older.has(commit)),
  );
  for (const commit of open) {
    if (older.has(commit)) exemptions.set(commit, 'from before the install');
    else if (setup.has(commit)) exemptions.set(commit, 'loghooks set-up');
  }
  const inherited = new Set([
    ...older,
    ...commits.filter((commit) => commit.parents.length < 2 && isRevert(commit)),
  ]);
  return { exemptions, inherited };
}

/** The logs in which a commit needs a record, given those that have one. */
export function findNeeds(
  project: Project,
  fix: FixKind,
  has: readonly (LogFormat | undefined)[],
): LogFormat[] {
  const fixLog = fix === 'declared' && project.config.gate.fixNeedsDebugLog ? fixFormat(project) : undefined;
  const primary = primaryFormat(project);
  const needs = has.length === 0 ? [primary] : [];
  if (fixLog && ![...has, ...needs].some((format) => format?.role === 'fix')) needs.push(fixLog);
  return needs;
}
