import { commitCommand } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import type { Work } from '../core/ticket.ts';
import { shortSha } from '../git/commits.ts';
import { command, pasteQuote } from '../system/command.ts';
import { fromCwd } from '../system/read-files.ts';
import { style } from '../system/terminal/output.ts';
import type { Committed, LeftOutReason } from './commit-logs.ts';

const LEFT_OUT_REASONS: Record<LeftOutReason, string> = {
  ignored: 'git ignores it',
  symlink: 'its path goes through a symbolic link',
  staged: 'a different version of it is staged',
  needsOtherEdits: 'it has other uncommitted entries, and would not be valid without them',
};

export function describeResult(
  project: Project,
  { files, sha, leftOut }: Committed,
  work: Work,
  isInCommit: boolean,
): string[] {
  if (files.length === 0) return ['The log already says this. Nothing was changed.'];
  const lines = files.map(({ path, format }) => {
    const wrote = `${style.green('Wrote')} ${path}`;
    const reason = leftOut.get(path);
    if (reason === 'ignored' && format.isLocal)
      return `${wrote}, which git ignores: the record counts only in this clone.`;
    return reason ? `${wrote}, but did not commit it: ${LEFT_OUT_REASONS[reason]}.` : wrote;
  });
  if (sha && isInCommit) lines.push(`${style.green('Amended')} your commit, which is now ${shortSha(sha)}.`);
  else if (sha) lines.push(`${style.green('Committed')} as ${shortSha(sha)}.`);
  const isIgnored = files.some(({ path, format }) => leftOut.get(path) === 'ignored' && !format.isLocal);
  if (isIgnored)
    lines.push(`A record counts only once it is committed. To see what to change: ${command('doctor')}`);
  const toCommit = files.filter(({ path }) => (!sha || leftOut.has(path)) && leftOut.get(path) !== 'ignored');
  const [paths, title] = [toCommit.map(({ path }) => path), toCommit[0]?.edits[0]?.title];
  if (paths.length === 0) return lines;
  const typed = paths.map((path) => pasteQuote(fromCwd(project.root, path))).join(' ');
  const remedy = isInCommit
    ? `git add ${typed} && git commit --amend --no-edit ${typed}`
    : commitCommand(project, paths, work, title);
  lines.push(`Commit it before you push: ${remedy}`);
  return lines;
}
