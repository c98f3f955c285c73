import { join } from 'node:path';
import { commitMessage, hasSignOff, isLogCommit } from '../core/log-commit.ts';
import { ticketMessages } from '../core/log-message.ts';
import { homeOf, type Project } from '../core/project.ts';
import type { CommitForm } from '../git/commit-files.ts';
import { CommitRefused, commitFiles, type FileToCommit } from '../git/commit-files.ts';
import type { Commit } from '../git/commits.ts';
import { readBySha } from '../git/commits.ts';
import { userIdentity } from '../git/config.ts';
import { readBlobs } from '../git/objects.ts';
import { currentBranch, headSha } from '../git/refs.ts';
import { ignoredPaths, skipWorktreeFiles, uncommittedFiles } from '../git/worktree.ts';
import { unique } from '../system/collections.ts';
import { editBytes, sameText } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { realPath } from '../system/read-files.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import {
  addedErrors,
  type EditedFile,
  editLogs,
  isDeleted,
  type PlannedEdit,
  prepareEdits,
  withLogLock,
  writeEdited,
} from './edit-logs.ts';
import { takeReformatted } from './reformatted.ts';
import { canShareTip, joinMessages, RECORD_ACTION } from './shared-commit.ts';

// A hook manager that stops at the first failure needs one try for each formatter.
const MAX_TRIES = 4;

/** A new commit with this message, or the tip amended with its message kept. */
export type CommitMode = { message: string } | { amend: true };

/** Why a file that was written is not in the log commit. */
export type LeftOutReason = 'ignored' | 'symlink' | 'staged' | 'needsOtherEdits';

export interface Committed {
  files: EditedFile[];
  /** The log commit, if one was made. */
  sha: string | undefined;
  /** Files that are written but not in the commit, and why. */
  leftOut: Map<string, LeftOutReason>;
}

/**
 * Writes edits and commits them, and nothing else: other edits to the same files stay where they were,
 * on disk or in the index. If the commit is refused, the files are put back. Without a mode, the message comes
 * from `commitMessage`, and records join the last log commit where they may.
 */
export function commitLogs(project: Project, planned: PlannedEdit[], mode?: CommitMode): Promise<Committed> {
  return withLogLock(project, async () => {
    const files = await prepareEdits(project, planned);
    const { ready, leftOut } = await separateEdits(project, files);
    const [apart] = leftOut.keys();
    // A deleted file's records have moved into the other files, and a commit without those would lose them.
    if (apart && files.some(isDeleted))
      throw new UserError(
        `${apart} cannot be committed together with the other log files.`,
        'Nothing was changed. Add --no-commit, and commit the files yourself.',
      );
    const title = files.find((file) => !leftOut.has(file.path))?.edits[0]?.title ?? '';
    const sha = await writeEdited(project, files, async () => {
      if (ready.length === 0) return undefined;
      const mayShare = planned.every((each) => each.mayShare);
      const commits = planned.flatMap((each) => each.commits ?? []);
      await commitFormatted(
        project,
        files,
        ready,
        await planCommit(project, { title, commits, mayShare }, mode),
      );
      return headSha(project);
    });
    return { files, sha, leftOut };
  });
}

/** Writes edits, and commits them unless `commit` is false. */
export async function saveLogs(
  project: Project,
  planned: PlannedEdit[],
  commit: boolean,
  mode?: CommitMode,
): Promise<Committed> {
  if (commit) return commitLogs(project, planned, mode);
  return { files: await editLogs(project, planned), sha: undefined, leftOut: new Map() };
}

/** The forms that the commit may take, the best first. */
async function planCommit(
  project: Project,
  { title, commits, mayShare }: { title: string; commits: Commit[]; mayShare: boolean },
  mode: CommitMode | undefined,
): Promise<CommitForm[]> {
  const isSignedOff = commits.some(hasSignOff);
  const [[tip], branch, user] = await Promise.all([
    readBySha(project, ['HEAD']),
    currentBranch(project),
    isSignedOff && userIdentity(project),
  ]);
  // Git itself looks for the same sign-off only in the last line.
  const needsSignOff = (message: string) => isSignedOff && !message.includes(`Signed-off-by: ${user}`);
  const toForm = (message: string): CommitForm => ({ message, signOff: needsSignOff(message) });
  if (mode && 'amend' in mode)
    return [{ amend: true, signOff: !!tip && isLogCommit(project, tip) && needsSignOff(tip.message) }];
  if (mode) return [toForm(mode.message)];
  const work = { commits, branch };
  const shared = mayShare && tip && (await canShareTip(project, tip, work)) ? tip : undefined;
  const retries = ticketMessages(project.config.commitMessage, title, work);
  const forms: CommitForm[] = [];
  for (const message of unique([commitMessage(project, title, work), ...retries])) {
    if (shared) forms.push({ ...toForm(joinMessages(message, shared.message)), amend: true });
    forms.push(toForm(message));
  }
  return mayShare ? forms.map((form) => ({ ...form, action: RECORD_ACTION })) : forms;
}

/** A formatter may rewrite the files and fail, for its user to stage the result and commit again. This does that. */
async function commitFormatted(
  project: Project,
  files: EditedFile[],
  ready: FileToCommit[],
  forms: CommitForm[],
) {
  const onDisk = new Map<string, Buffer>();
  for (let [tries, next] = [1, ready]; ; tries++) {
    try {
      return await commitFiles(project.repo, next, forms);
    } catch (error) {
      if (!(error instanceof CommitRefused) || error.hook !== 'pre-commit') throw error;
      const reformatted = await takeReformatted(project, files, next, onDisk);
      if (!reformatted || tries === MAX_TRIES) throw error;
      if (personIsPresent()) warn(`${BRAND}: trying again with that hook's changes.`);
      next = reformatted;
    }
  }
}

/** Works out what to commit for each file, without the user's other edits to it, or why it cannot be committed. */
async function separateEdits(project: Project, files: readonly EditedFile[]) {
  const leftOut = new Map<string, LeftOutReason>();
  const root = realPath(project.root);
  for (const { path, absolute, format } of files) {
    if (homeOf(project, format) !== project.root) leftOut.set(path, 'ignored');
    else if (absolute !== join(root, path)) leftOut.set(path, 'symlink');
  }
  const paths = files.map((file) => file.path).filter((path) => !leftOut.has(path));
  const [ignored, changed, overlooked] = await Promise.all([
    ignoredPaths(project, paths),
    uncommittedFiles(project, paths),
    skipWorktreeFiles(project, paths),
  ]);
  const statuses = [...changed, ...overlooked.map((path) => ({ path, staged: false }))];
  for (const path of ignored) leftOut.set(path, 'ignored');
  const versions = statuses.flatMap(({ path }) => [`HEAD:${path}`, `:0:${path}`]);
  const blobs = await readBlobs(project, versions);
  const ready: FileToCommit[] = [];
  for (const file of files.filter(({ path }) => !leftOut.has(path))) {
    const { path } = file;
    const status = statuses.find((each) => each.path === path);
    const [head, index] = [blobs.get(`HEAD:${path}`)?.bytes, blobs.get(`:0:${path}`)?.bytes];
    const committed = head && applyEdits(file, head);
    if (!head && index && file.before && !sameText(index, file.before)) leftOut.set(path, 'staged');
    else if (!status || isDeleted(file)) ready.push({ path });
    else if ((await addedErrors(file, head, committed ?? file.after)).length > 0)
      leftOut.set(path, 'needsOtherEdits');
    else if (!committed) ready.push({ path });
    else
      ready.push({ path, committed, staged: status.staged ? index && applyEdits(file, index) : undefined });
  }
  return { ready, leftOut };
}

function applyEdits({ path, edits }: EditedFile, bytes: Buffer): Buffer {
  return edits.reduce((current, edit) => editBytes(path, current, edit.apply), bytes);
}
