import type { Commit } from '../git/commits.ts';
import { findUnreachable, readBySha } from '../git/commits.ts';
import { currentBranch } from '../git/refs.ts';
import { shellQuote } from '../system/command.ts';
import { fromCwd } from '../system/read-files.ts';
import { fill, oneLine, truncate } from '../system/text.ts';
import { CONFIG_FILES } from './config/find.ts';
import type { Project, Workspace } from './project.ts';
import { formatOf } from './project.ts';

const MAX_SUBJECT_LENGTH = 100;

/** From `commitMessage`. After a conventional prefix, the title is shaped to pass commitlint's preset. */
export function commitMessage({ config }: Project, title: string): string {
  const template = config.commitMessage;
  let text = oneLine(title).replace(/\.+$/, '');
  if (/^\w+(?:\([^()]*\))?!?: \{title\}/.test(template))
    text = text.replace(/^\p{Lu}[\p{L}\d]*/u, (word) => word.toLowerCase());
  const room = MAX_SUBJECT_LENGTH - (template.split('\n')[0] ?? '').replace('{title}', '').length;
  return `${fill(template, { title: truncate(text, Math.max(20, room)) || 'add an entry' })}\n`;
}

/** The command that commits log files, and only them. */
export function commitCommand(project: Project, paths: readonly string[], title = 'add entries'): string {
  const files = paths.map((path) => shellQuote(fromCwd(project.root, path))).join(' ');
  return `git add ${files} && git commit -m ${shellQuote(commitMessage(project, title).split('\n')[0] ?? '')} ${files}`;
}

/** Logs, the files that go with them, and loghooks' own. */
export function isOwnPath({ formats }: Workspace, path: string): boolean {
  if (path.startsWith('.loghooks/') || CONFIG_FILES.includes(path)) return true;
  return formats.some((format) => format.owns(path) || format.isCompanion?.(path));
}

export function isLogCommit(workspace: Workspace, commit: Commit): boolean {
  const { parents, changes } = commit;
  return parents.length < 2 && changes.length > 0 && changes.every(({ path }) => isOwnPath(workspace, path));
}

/** Whether a commit changes a log under the message that loghooks gives its own, whatever else it holds. */
export function looksLikeLogCommit(workspace: Workspace, { message, changes }: Commit): boolean {
  const [prefix = ''] = workspace.config.commitMessage.split('{title}');
  return prefix !== '' && message.startsWith(prefix) && changes.some(({ path }) => formatOf(workspace, path));
}

/** Whether the tip is a log commit that no remote, tag or other branch has. */
export async function canAmendTip(project: Project): Promise<boolean> {
  const [[tip], branch] = await Promise.all([readBySha(project, ['HEAD']), currentBranch(project)]);
  if (!tip || !isLogCommit(project, tip)) return false;
  const otherBranches = branch ? [`--exclude=${branch}`, '--branches'] : ['--branches'];
  return (await findUnreachable(project, [tip.sha], ['--remotes', '--tags', ...otherBranches])).has(tip.sha);
}
