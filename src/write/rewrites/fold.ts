import { commitMessage, isLogCommit, isOwnPath, looksLikeLogCommit } from '../../core/log-commit.ts';
import { formatOf, type Project } from '../../core/project.ts';
import { type Commit, findUnreachable, pathsOf, readCommits, readEach, shortSha } from '../../git/commits.ts';
import { rebuildWith } from '../../git/rebuild.ts';
import { readReflog } from '../../git/refs.ts';
import { command } from '../../system/command.ts';
import { UserError } from '../../system/errors.ts';
import { capitalise } from '../../system/text.ts';
import { relinkAfter } from './after-rewrite.ts';

const DEEPEST = 50;

/** An amend that landed in a log commit, and not in the commit beneath that it was meant for. */
export interface StrayAmend {
  tip: Commit;
  /** The files that are no logs. */
  paths: string[];
  /** The log commit's own message. */
  logMessage: string;
  reworded: boolean;
}

/** `before` is the commit that an amend has just replaced, for when there is no reflog. */
export async function findStrayAmend(
  project: Project,
  tip: Commit,
  before?: Commit,
): Promise<StrayAmend | undefined> {
  const paths = pathsOf(tip).filter((path) => !isOwnPath(project, path));
  if (tip.parents.length !== 1 || !pathsOf(tip).some((path) => formatOf(project, path))) return undefined;
  const original = [...(await readAmended(project, tip)), before ?? []]
    .flat()
    .find((commit) => isLogCommit(project, commit));
  const looksOurs = looksLikeLogCommit(project, tip);
  if (!original && !looksOurs) return undefined;
  // Another log message is a correction to the log commit, and stays with it.
  const reworded =
    original !== undefined &&
    original.message !== tip.message &&
    !(looksOurs && original.subject !== tip.subject);
  const logMessage = reworded ? original.message : tip.message;
  return paths.length > 0 || reworded ? { tip, paths, logMessage, reworded } : undefined;
}

/** Moves a stray amend into the commit beneath, and rebuilds the log commits on top. Returns what to say. */
export async function foldAmend(
  project: Project,
  { tip, paths, logMessage, reworded }: StrayAmend,
): Promise<string[]> {
  const below = await readCommits(project, {
    revs: tip.parents,
    flags: ['--first-parent', `--max-count=${DEEPEST}`],
  });
  const depth = below.findIndex((commit) => !isLogCommit(project, commit));
  const target = below[depth];
  if (!target)
    throw new UserError(
      'there is no commit of yours beneath the log commit.',
      `Give the change a record: ${command('draft')}`,
      1,
    );
  if (!(await findUnreachable(project, [target.sha], ['--remotes'])).has(target.sha)) {
    throw new UserError(
      `${shortSha(target.sha)} is pushed, so it is not rewritten.`,
      `Keep the change where it is, and give it a record: ${command('draft HEAD')}`,
      1,
    );
  }
  const between = below.slice(0, depth).reverse();
  // A body added under the log commit's subject was meant for the commit beneath, whose subject stays.
  const keptSubject = tip.message.startsWith(logMessage.trimEnd());
  const message = keptSubject
    ? target.message.trimEnd() + tip.message.slice(logMessage.trimEnd().length)
    : tip.message;
  const remakes = [
    { commit: target, message: reworded ? message : target.message },
    ...between.map((commit) => ({ commit, message: commit.message })),
    { commit: tip, message: logMessage || commitMessage(project, '') },
  ];
  const [sha = ''] = await rebuildWith(project.repo, remakes, paths, 'loghooks fold');
  const undo = `To undo:  git reset --keep ${shortSha(tip.sha)}`;
  const pairs = (await readEach(project, [sha])).map((next) => ({ old: target, next }));
  const relinked = await relinkAfter(project, 'amend', pairs, [...between, tip].flatMap(pathsOf)).catch(
    (error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(
        `folded, but not relinked: ${error.message}`,
        `Try again: ${command('relink')}\n${undo}`,
        error.exitCode,
      );
    },
  );
  const what = [paths.length > 0 && 'change', reworded && 'message'].filter(Boolean).join(' and the ');
  return [
    `Moved the ${what} into ${shortSha(sha)} ${pairs[0]?.next.subject}`,
    ...relinked.map(capitalise),
    undo,
  ];
}

/** The commits that the tip replaced through amends, oldest first. */
async function readAmended(project: Project, tip: Commit): Promise<Commit[]> {
  const entries = await readReflog(project, `--max-count=${DEEPEST * 4}`, 'HEAD');
  const start = entries.findIndex(
    ({ sha, action }) => sha === tip.sha && action.startsWith('commit (amend)'),
  );
  if (start === -1) return [];
  const end = entries.findIndex(({ action }, index) => index > start && !action.startsWith('commit (amend)'));
  const shas = entries.slice(start + 1, end === -1 ? undefined : end + 1).map(({ sha }) => sha);
  return (await readEach(project, shas.reverse())).filter((commit) => commit.parents[0] === tip.parents[0]);
}
