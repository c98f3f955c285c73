import { commitMessage, isLogCommit, isOwnPath, looksLikeLogCommit } from '../../core/log-commit.ts';
import { formatOf, type Project } from '../../core/project.ts';
import {
  type Commit,
  findUnreachable,
  pathsOf,
  readBySha,
  readCommits,
  shortSha,
} from '../../git/commits.ts';
import { rebuildCommits } from '../../git/rebuild.ts';
import type { ReflogEntry } from '../../git/refs.ts';
import { readReflog } from '../../git/refs.ts';
import { isDefined, must } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { UserError } from '../../system/errors.ts';
import { relinkAfter } from './after-rewrite.ts';
import { relinkLines } from './relink.ts';

const MAX_DEPTH = 50;

/** An amend that landed in a log commit, and not in the commit beneath that it was meant for. */
export interface MisplacedAmend {
  tip: Commit;
  /** The files that are no logs. */
  paths: string[];
  /** The log commit's own message. */
  logMessage: string;
  reworded: boolean;
}

/** `before` is the commit that an amend has just replaced, for when there is no reflog. */
export async function findMisplacedAmend(project: Project, tip: Commit, before?: Commit) {
  const paths = pathsOf(tip).filter((path) => !isOwnPath(project, path));
  if (tip.parents.length !== 1 || !pathsOf(tip).some((path) => formatOf(project, path))) return undefined;
  const replaced = [...(await readAmended(project, tip)), before].filter(isDefined);
  const original = replaced.find((commit) => isLogCommit(project, commit));
  const hasLogMessage = looksLikeLogCommit(project, tip);
  if (!original && !hasLogMessage) return undefined;
  // Another log message is a correction to the log commit, and stays with it.
  const isCorrection = hasLogMessage && original?.subject !== tip.subject;
  const reworded = original !== undefined && original.message !== tip.message && !isCorrection;
  const logMessage = reworded ? original.message : tip.message;
  return paths.length > 0 || reworded ? { tip, paths, logMessage, reworded } : undefined;
}

/** Moves the amend into the commit beneath, and rebuilds the log commits on top. Returns what to say. */
export async function foldAmend(project: Project, amend: MisplacedAmend): Promise<string[]> {
  const { tip, paths, logMessage, reworded } = amend;
  const flags = ['--first-parent', `--max-count=${MAX_DEPTH}`];
  const below = await readCommits(project, { revs: tip.parents, flags });
  const depth = below.findIndex((commit) => !isLogCommit(project, commit));
  const target = below[depth];
  if (!target) {
    const remedy = `Give the change a record: ${command('draft')}`;
    throw new UserError('there is no commit of yours beneath the log commit.', remedy, 1);
  }
  if (!(await findUnreachable(project, [target.sha], ['--remotes'])).has(target.sha)) {
    const remedy = `Keep the change where it is, and give it a record: ${command('draft HEAD')}`;
    throw new UserError(`${shortSha(target.sha)} is pushed, so it is not rewritten.`, remedy, 1);
  }
  const between = below.slice(0, depth).reverse();
  // A body added under the log commit's subject was meant for the commit beneath, whose subject stays.
  const keptSubject = tip.message.startsWith(logMessage.trimEnd());
  const message = keptSubject
    ? target.message.trimEnd() + tip.message.slice(logMessage.trimEnd().length)
    : tip.message;
  const commits = [
    { commit: target, message: reworded ? message : target.message },
    ...between.map((commit) => ({ commit, message: commit.message })),
    { commit: tip, message: logMessage || commitMessage(project, '') },
  ];
  const shas = await rebuildCommits(project.repo, commits, paths, 'loghooks fold');
  const next = must((await readBySha(project, shas.slice(0, 1)))[0]);
  const what = [paths.length > 0 && 'change', reworded && 'message'].filter(Boolean).join(' and the ');
  const undo = `To undo:  git reset --keep ${shortSha(tip.sha)}`;
  try {
    const logPaths = [...between, tip].flatMap(pathsOf);
    const relinked = await relinkAfter(project, 'amend', [{ old: target, next }], logPaths);
    return [`Moved the ${what} into ${shortSha(next.sha)} ${next.subject}`, ...relinkLines(relinked), undo];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const remedy = `Try again: ${command('relink')}\n${undo}`;
    throw new UserError(`folded, but not relinked: ${error.message}`, remedy, error.exitCode);
  }
}

/** The commits that the tip replaced through amends, oldest first. */
async function readAmended(project: Project, tip: Commit): Promise<Commit[]> {
  const entries = await readReflog(project, `--max-count=${MAX_DEPTH * 4}`, 'HEAD');
  const isAmend = ({ action }: ReflogEntry) => action.startsWith('commit (amend)');
  const start = entries.findIndex((entry) => entry.sha === tip.sha && isAmend(entry));
  if (start === -1) return [];
  const end = entries.findIndex((entry, index) => index > start && !isAmend(entry));
  const shas = entries.slice(start + 1, end === -1 ? undefined : end + 1).map(({ sha }) => sha);
  return (await readBySha(project, shas.reverse())).filter((commit) => commit.parents[0] === tip.parents[0]);
}
