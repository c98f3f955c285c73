import type { ExitCode } from '../base/errors.ts';
import { writeCommand } from '../drafting/remedies.ts';
import { findExempt, findNeeds, isMissing, judge } from '../gate/judge.ts';
import { fixKind, waiverInMessage } from '../gate/message.ts';
import { branchScope } from '../gate/scope.ts';
import { type Commit, readCommits, readEach, shortSha } from '../git/commits.ts';
import { operationInProgress } from '../git/repo.ts';
import { formatOf, type Project } from '../project/project.ts';
import { BRAND, warn } from '../terminal/output.ts';
import { hasTypeAhead, personIsPresent } from '../terminal/presence.ts';

export async function postCommit(project: Project): Promise<ExitCode> {
  if (operationInProgress(project.repo)) return 0;
  const commit = await readNewCommit(project);
  if (
    !commit ||
    waiverInMessage(commit.message) ||
    (await findExempt(project, [commit])).exemptions.get(commit)
  )
    return 0;
  const asks = project.config.prompt.timeoutSeconds > 0 && personIsPresent() && !hasTypeAhead();
  let needs = findNeeds(project, fixKind(commit), []);
  // Only a commit that brings records with it can be covered already, so most need no look at the branch.
  if (asks || commit.changes.some(({ path }) => formatOf(project, path))) {
    const verdict = await judge(project, await branchScope(project));
    const latest = verdict.commits.find((judged) => judged.commit.sha === commit.sha);
    if (!latest || !isMissing(latest)) return 0;
    if (asks) {
      await (await import('../drafting/offer.ts')).offerEntries(project, verdict, latest, []);
      return 0;
    }
    needs = latest.needs;
  }
  const sha = shortSha(commit.sha);
  warn(
    ...needs.map(
      (format) =>
        `${BRAND}: ${sha} needs a ${format.label} entry before it is pushed: ${writeCommand(format, format.role === 'fix' ? [sha] : [])}`,
    ),
  );
  return 0;
}

/** HEAD, unless it is an amend, a revert or the like: those leave no state file, but the reflog names them. */
async function readNewCommit(project: Project): Promise<Commit | undefined> {
  const [logged] = await readCommits(project, { flags: ['--walk-reflogs', '--max-count=1', 'HEAD'] });
  if (!logged) return (await readEach(project, ['HEAD']))[0]; // the reflog is off
  return /^commit(?: \(initial\))?:/.test(logged.reflog) ? logged : undefined;
}
