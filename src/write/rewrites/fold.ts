import { splitTrailers } from '../../core/commit-message.ts';
import { isLogCommit } from '../../core/log-commit.ts';
import type { Project } from '../../core/project.ts';
import { type Commit, isAuthoredBy, shortSha } from '../../git/commits.ts';
import { userIdentity } from '../../git/config.ts';
import type { CommitToRebuild } from '../../git/rebuild.ts';
import { must, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { quoted } from '../../system/text.ts';
import type { Misplaced } from './misplaced.ts';
import type { Rewrite } from './pairs.ts';
import { findMerge, findSharingBranch, followRebuild, rebuildBranch } from './rebuild-branch.ts';

/** What is misplaced, and the work commit beneath that it belongs in. */
export interface Fold extends Misplaced {
  target: Commit;
}

/** Why something stays in its log commit. */
export interface Obstacle {
  reason: string;
  /** `loghooks fold` would move it all the same. */
  mayOverride: boolean;
}

/** Finds the work commit for each. `branch` is what `readUnmerged` gives. */
export function planFolds(project: Project, branch: readonly Commit[], misplaced: readonly Misplaced[]) {
  const isWork = (commit: Commit) =>
    !isLogCommit(project, commit) && !misplaced.some((each) => each.commit.sha === commit.sha);
  const folds: Fold[] = [];
  const refused: { misplaced: Misplaced; obstacle: Obstacle }[] = [];
  for (const each of misplaced) {
    const index = branch.findIndex(({ sha }) => sha === each.commit.sha);
    const target = branch.slice(0, Math.max(0, index)).findLast(isWork);
    const reason = target
      ? findConflict(each, target, from(branch, target))
      : 'the commit beneath it is already merged, or there is none';
    if (reason) refused.push({ misplaced: each, obstacle: { reason, mayOverride: false } });
    else folds.push({ ...each, target: must(target) });
  }
  return { folds, refused };
}

/** Why a hook must not do this fold by itself, and leaves it to `loghooks fold`. */
export async function findReasonToAsk(
  project: Project,
  branch: readonly Commit[],
  { target, replaced }: Fold,
  { pairs }: Rewrite,
): Promise<Obstacle | undefined> {
  const ask = (reason: string) => ({ reason, mayOverride: true });
  const { relink } = project.config;
  if (relink !== 'commit') return ask(`the config sets relink to "${relink}"`);
  if (!isAuthoredBy(target, await userIdentity(project)))
    return ask(`${shortSha(target.sha)} has another author`);
  const sharing = await findSharingBranch(project, from(branch, target), [
    ...replaced,
    ...pairs.map(({ old }) => old),
  ]);
  return sharing ? ask(`${shortSha(target.sha)} is also on ${sharing}`) : undefined;
}

/** Moves each into its work commit, and rebuilds the commits above. Returns what to say, and the rewrite with these moves. */
export async function applyFolds(
  project: Project,
  branch: readonly Commit[],
  folds: readonly Fold[],
  rewrite: Rewrite,
) {
  const commits = from(branch, must(folds[0]).target).map(
    (commit): CommitToRebuild => ({ commit, message: commit.message, takes: [] }),
  );
  const indexOf = ({ sha }: Commit) => commits.findIndex(({ commit }) => commit.sha === sha);
  for (const fold of folds) {
    const below = commits.slice(indexOf(fold.target), indexOf(fold.commit));
    if (fold.paths.length > 0) for (const each of below) each.takes = [...each.takes, fold];
    const target = must(below[0]);
    target.message = messageAfter(target.message, fold);
    must(commits[indexOf(fold.commit)]).message = fold.logMessage;
  }
  const rebuilt = await rebuildBranch(project, commits, {
    reflog: 'loghooks fold',
    remedy: `To move the amend out of the log commit, correct that and run: ${command('fold')}`,
  });
  // The work that a fixup brought is now in the work commit.
  const pairs = rewrite.pairs.flatMap(({ old, next }) => {
    const fold = folds.find(({ commit }) => commit.sha === next.sha);
    if (!fold || isLogCommit(project, old)) return [{ old, next }];
    const isPaired = rewrite.pairs.some((pair) => pair.next.sha === fold.target.sha);
    return [...(isPaired ? [] : [{ old: fold.target, next: fold.target }]), { old, next: fold.target }];
  });
  const what = [
    folds.some(({ paths }) => paths.length > 0) && 'change',
    folds.some(({ newMessage }) => newMessage) && 'message',
  ];
  const targets = unique(folds.map(({ target }) => must(rebuilt[indexOf(target)]).next));
  const names = targets.map(({ sha, subject }) => `${shortSha(sha)} ${quoted(subject)}`).join(' and ');
  const undo = `git reset --keep ${shortSha(must(branch.at(-1)).sha)}`;
  const said = `moved the ${what.filter(Boolean).join(' and the ')} into ${names}. To undo: ${undo}`;
  return { said, rewrite: followRebuild({ ...rewrite, pairs }, rebuilt) };
}

/** The ways to go on when something stays in its log commit. */
export function foldRemedies({ commit, paths }: Misplaced, { mayOverride }: Obstacle): string[] {
  const remedies = mayOverride ? [`To move it there:  ${command('fold')}`] : [];
  if (paths.length > 0)
    remedies.push(`To keep it where it is, give it a record:  ${command(`draft ${shortSha(commit.sha)}`)}`);
  return remedies;
}

function from(branch: readonly Commit[], first: Commit): Commit[] {
  return branch.slice(branch.indexOf(first));
}

function findConflict(
  { commit, paths }: Misplaced,
  target: Commit,
  toRebuild: readonly Commit[],
): string | undefined {
  const merge = findMerge(toRebuild);
  if (merge) return `the merge ${shortSha(merge.sha)} would have to be redone`;
  const undoes = ({ path, blob, parentBlobs: [before] }: Commit['changes'][number]) =>
    blob !== before && commit.changes.some((change) => change.path === path && change.blob === before);
  const isEmptied =
    paths.length > 0 && paths.length === target.changes.length && target.changes.every(undoes);
  return isEmptied ? `that would leave ${shortSha(target.sha)} empty` : undefined;
}

/** The work commit keeps its trailers, such as a sign-off or Gerrit's Change-Id. */
function messageAfter(message: string, { newMessage }: Fold): string {
  if (!newMessage) return message;
  const [old, added] = [splitTrailers(message), splitTrailers(newMessage.text)];
  const text = newMessage.isAddition ? `${old.text}\n\n${added.text}` : added.text;
  const isNew = (line: string) =>
    !line.startsWith('Change-Id:') || !old.trailers.some((each) => each.startsWith('Change-Id:'));
  const trailers = unique([...old.trailers, ...added.trailers.filter(isNew)]);
  return `${[text, trailers.join('\n')].filter(Boolean).join('\n\n')}\n`;
}
