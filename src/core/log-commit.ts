import type { Commit } from '../git/commits.ts';
import { findUnreachable, readBySha } from '../git/commits.ts';
import { currentBranch } from '../git/refs.ts';
import { pasteQuote } from '../system/command.ts';
import { fromCwd } from '../system/read-files.ts';
import { CONFIG_FILES } from './config/find.ts';
import { fillMessage, fitsTemplate } from './log-message.ts';
import type { Project, Workspace } from './project.ts';
import { formatOf } from './project.ts';
import type { Work } from './ticket.ts';
import { isVendoredCode } from './vendored.ts';

/** From `commitMessage`. Without the work, `{branch}` and `{ticket}` are left out. */
export function commitMessage({ config }: Project, title: string, work: Work = { commits: [] }): string {
  return fillMessage(config.commitMessage, title, work);
}

/** Whether loghooks could have given a log commit this subject, at the first try or with a ticket added. */
function fitsCommitMessage({ config }: Workspace, subject: string): boolean {
  return fitsTemplate(config.commitMessage, subject);
}

/** The command that commits log files, and only them. */
export function commitCommand(
  project: Project,
  paths: readonly string[],
  work: Work,
  title = 'add entries',
): string {
  const files = paths.map((path) => pasteQuote(fromCwd(project.root, path))).join(' ');
  const subject = pasteQuote(commitMessage(project, title, work).replace(/\n.*/s, ''));
  return `git add ${files} && git commit ${work.commits.some(hasSignOff) ? '-s ' : ''}-m ${subject} ${files}`;
}

export function hasSignOff({ message }: Pick<Commit, 'message'>): boolean {
  return /\nSigned-off-by: *\S/i.test(message);
}

/** Logs, the files that go with them, and loghooks' own, except for its committed program. */
export function isOwnPath({ formats }: Workspace, path: string): boolean {
  if (path.startsWith('.loghooks/')) return !isVendoredCode(path);
  if (CONFIG_FILES.includes(path)) return true;
  return formats.some((format) => format.owns(path) || format.isCompanion?.(path));
}

export function isLogCommit(workspace: Workspace, commit: Commit): boolean {
  const { parents, changes } = commit;
  return parents.length < 2 && changes.length > 0 && changes.every(({ path }) => isOwnPath(workspace, path));
}

/** Whether a commit changes a log under the message that loghooks gives its own, whatever else it holds. */
export function looksLikeLogCommit(workspace: Workspace, { subject, changes }: Commit): boolean {
  return changes.some(({ path }) => formatOf(workspace, path)) && fitsCommitMessage(workspace, subject);
}

/** Whether the tip is a log commit that no remote, tag or other branch has. */
export async function canAmendTip(project: Project): Promise<boolean> {
  const [[tip], branch] = await Promise.all([readBySha(project, ['HEAD']), currentBranch(project)]);
  if (!tip || !isLogCommit(project, tip)) return false;
  const otherBranches = branch ? [`--exclude=${branch}`, '--branches'] : ['--branches'];
  return (await findUnreachable(project, [tip.sha], ['--remotes', '--tags', ...otherBranches])).has(tip.sha);
}
