import { splitTrailers } from '../../core/commit-message.ts';
import { CONFIG_FILES } from '../../core/config/find.ts';
import { findInCommitRecords, readRecordChanges } from '../../core/links/record-changes.ts';
import { isLogCommit, isOwnPath, looksLikeLogCommit } from '../../core/log-commit.ts';
import { formatOf, type Project } from '../../core/project.ts';
import { type Commit, pathsOf, readBySha } from '../../git/commits.ts';
import { isAmend, readRecentReflog } from '../../git/head-reflog.ts';
import type { ReflogEntry } from '../../git/refs.ts';
import { isDefined, must } from '../../system/collections.ts';
import { groupsOf, type Rewrite } from './pairs.ts';

/** An amend or a fixup that landed in a log commit, and not in the commit beneath that it was meant for. */
export interface Misplaced {
  commit: Commit;
  /** The commits that it replaced, as far as they are known. */
  replaced: Commit[];
  /** The files that are no logs. */
  paths: string[];
  /** The log commit's own message. */
  logMessage: string;
  /** A message that was meant for the commit beneath: all of one, or only paragraphs to add to it. */
  newMessage: { text: string; isAddition: boolean } | undefined;
}

/** What a rewrite has just put into log commits, oldest first. */
export async function findMisplacedBy(project: Project, rewrite: Rewrite): Promise<Misplaced[]> {
  // A change that was misplaced before this rebase is not this rebase's doing, and is left alone.
  const isCarried = (olds: Commit[]) =>
    rewrite.kind === 'rebase' && olds.length === 1 && !isLogCommit(project, must(olds[0]));
  // Whoever squashes a log commit with the work that was beneath it wants them in one commit.
  const joinsOwnWork = (olds: Commit[]) => olds.some(({ sha }) => sha === olds[0]?.parents[0]);
  const groups = groupsOf(rewrite).filter(
    ({ next, olds }) => mayBeLogCommit(project, next) && !isCarried(olds) && !joinsOwnWork(olds),
  );
  const reflog = rewrite.kind === 'amend' && groups.length > 0 ? await readRecentReflog(project) : [];
  const found = groups.map(async ({ next, olds }) => {
    const amended = await readAmended(project, next, reflog);
    return findMisplaced(project, next, amended.length > 0 ? amended : olds);
  });
  return (await Promise.all(found)).filter(isDefined);
}

/** The misplaced changes in these commits, whichever rewrite put them there. */
export async function findMisplacedIn(project: Project, commits: readonly Commit[]): Promise<Misplaced[]> {
  const reflog = await readRecentReflog(project);
  const found: Misplaced[] = [];
  for (const commit of commits.filter((each) => mayBeLogCommit(project, each))) {
    const misplaced = await findMisplaced(project, commit, await readAmended(project, commit, reflog));
    if (misplaced) found.push(misplaced);
  }
  return found;
}

function mayBeLogCommit(project: Project, commit: Commit): boolean {
  return commit.parents.length === 1 && pathsOf(commit).some((path) => formatOf(project, path));
}

async function findMisplaced(
  project: Project,
  commit: Commit,
  replaced: Commit[],
): Promise<Misplaced | undefined> {
  const paths = pathsOf(commit).filter((path) => !isOwnPath(project, path));
  const original = findOriginal(project, replaced);
  const newMessage = original && findNewMessage(project, commit, original, replaced, paths);
  if (paths.length === 0 && !newMessage) return undefined;
  const isLog =
    looksLikeLogCommit(project, original ?? commit) ||
    (original && (await isAboutOtherWork(project, original)));
  if (!isLog) return undefined;
  return { commit, replaced, paths, logMessage: newMessage ? original.message : commit.message, newMessage };
}

/** The log commit as it was before anything was misplaced. An amend that only edited it makes a new starting point. */
function findOriginal(project: Project, [first, ...later]: readonly Commit[]): Commit | undefined {
  if (!first || !isLogCommit(project, first)) return undefined;
  const isEditOf = (original: Commit, each: Commit) =>
    each.parents[0] === original.parents[0] &&
    isLogCommit(project, each) &&
    !findNewMessage(project, each, original, [], []);
  return later.reduce((original, each) => (isEditOf(original, each) ? each : original), first);
}

/** A commit of logs that the user made may also be the set-up, or a record that waits for its work to join it. */
async function isAboutOtherWork(project: Project, commit: Commit): Promise<boolean> {
  if (pathsOf(commit).some((path) => CONFIG_FILES.includes(path))) return false;
  const changes = await readRecordChanges(project, [commit]);
  const addsOwnRecord = changes.some(
    ({ before, after }) => findInCommitRecords(before, after?.records ?? []).length > 0,
  );
  return changes.length > 0 && !addsOwnRecord;
}

function findNewMessage(
  project: Project,
  commit: Commit,
  original: Commit,
  replaced: readonly Commit[],
  paths: readonly string[],
): Misplaced['newMessage'] {
  const [before, after] = [splitTrailers(original.message).text, splitTrailers(commit.message).text];
  if (before === after) return undefined;
  // The user may reword a commit of their own. Only with code does the new message belong elsewhere.
  if (
    paths.length === 0 &&
    (!looksLikeLogCommit(project, original) || editsLogs(project, commit, original, replaced))
  )
    return undefined;
  // A paragraph that came with code, as a `squash` line brings it, is about that code.
  if (paths.length > 0 && after.startsWith(`${before}\n`))
    return { text: after.slice(before.length).trim(), isAddition: true };
  return looksLikeLogCommit(project, commit) ? undefined : { text: commit.message, isAddition: false };
}

/** A rebase also changes a log's blob when it changes the parent's. That is no edit. */
function editsLogs(project: Project, commit: Commit, original: Commit, replaced: readonly Commit[]): boolean {
  const isSquashOfLogs = replaced.some(
    (each) => each.parents[0] !== original.parents[0] && isLogCommit(project, each),
  );
  if (isSquashOfLogs || pathsOf(commit).join('\0') !== pathsOf(original).join('\0')) return true;
  return commit.changes.some(({ blob, parentBlobs }, index) => {
    const old = original.changes[index];
    return blob !== old?.blob && parentBlobs[0] === old?.parentBlobs[0];
  });
}

/** The commits that one replaced through amends, oldest first. */
async function readAmended(
  project: Project,
  commit: Commit,
  reflog: readonly ReflogEntry[],
): Promise<Commit[]> {
  const start = reflog.findIndex((entry) => entry.sha === commit.sha && isAmend(entry));
  if (start === -1) return [];
  const end = reflog.findIndex((entry, index) => index > start && !isAmend(entry));
  const shas = reflog.slice(start + 1, end === -1 ? undefined : end + 1).map(({ sha }) => sha);
  return (await readBySha(project, shas.reverse())).filter(({ parents }) => parents[0] === commit.parents[0]);
}
