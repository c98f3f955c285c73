import { timeAndSubject } from '../core/links/fingerprints.ts';
import { canAmendTip } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { formatOf } from '../core/project.ts';
import type { Work } from '../core/ticket.ts';
import { type Commit, shasOf } from '../git/commits.ts';
import { readRecentReflog } from '../git/head-reflog.ts';
import { askGit, gitLines } from '../git/run.ts';

/** How the reflog names a commit of new records. It tells them from the set-up, a revert and a commit made by hand. */
export const RECORD_ACTION = 'loghooks record';

/** Whether new records may join the tip: loghooks made it for this user's records, and nobody else can have it. */
export async function canShareTip(project: Project, tip: Commit, work: Work): Promise<boolean> {
  // An amend would replace the very commit that the record cites.
  if (shasOf(work.commits).includes(tip.sha)) return false;
  if (!tip.changes.some(({ path }) => formatOf(project, path))) return false;
  // The author time and the subject survive a rebase.
  const isOurs = (await readRecentReflog(project)).some(
    (entry) => entry.action.startsWith(`${RECORD_ACTION}:`) && timeAndSubject(entry) === timeAndSubject(tip),
  );
  if (!isOurs) return false;
  const [user, isUnpushed, isTracked] = await Promise.all([
    askGit(project, ['var', 'GIT_AUTHOR_IDENT']),
    canAmendTip(project),
    tracksPushes(project, work.branch),
  ]);
  return isUnpushed && isTracked && user?.includes(`<${tip.authorEmail}>`) === true;
}

/** The new message, and then what the earlier one adds to it. Its trailers stay last. */
export function joinMessages(message: string, earlier: string): string {
  const [subject, ...body] = message.trim().split(/\n{2,}/);
  const kept = earlier
    .trim()
    .split(/\n{2,}/)
    .filter((paragraph) => paragraph !== subject);
  return `${[subject, ...body.filter((paragraph) => !earlier.includes(paragraph)), ...kept].join('\n\n')}\n`;
}

/** A shallow, single-branch or bare clone keeps no tracking ref for a branch that it pushed, so the tip only seems unpushed. */
async function tracksPushes(project: Project, branch: string | undefined): Promise<boolean> {
  const [remotes, refspecs] = await Promise.all([
    gitLines(project, ['remote']),
    askGit(project, ['config', '--get-regexp', String.raw`^remote\..*\.fetch$`]),
  ]);
  const lines = refspecs?.replaceAll(' +', ' ').split('\n') ?? [];
  const tracks = (remote: string, name = '*') =>
    lines.some((line) => line.startsWith(`remote.${remote}.fetch refs/heads/${name}:refs/remotes/`));
  return remotes.every((remote) => tracks(remote) || tracks(remote, branch));
}
