import { join } from 'node:path';
import { commitMessage } from '../core/log-commit.ts';
import { homeOf, type Project } from '../core/project.ts';
import { type CommitMode, commitFiles, type FileToCommit } from '../git/commit-files.ts';
import { readBlobs } from '../git/objects.ts';
import { headSha } from '../git/refs.ts';
import { operationInProgress, readGitFile } from '../git/repo.ts';
import { ignoredPaths, skipWorktreeFiles, uncommittedFiles } from '../git/worktree.ts';
import { editBytes, sameText } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { realPath } from '../system/read-files.ts';
import {
  addedErrors,
  type EditedFile,
  isDeleted,
  type PlannedEdit,
  prepareEdits,
  withLogLock,
  writeEdited,
} from './edit-logs.ts';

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
 * on disk or in the index. If the commit is refused, the files are put back.
 */
export function commitLogs(project: Project, planned: PlannedEdit[], mode?: CommitMode): Promise<Committed> {
  return withLogLock(project, async () => {
    const files = await prepareEdits(project, planned);
    const { ready, leftOut } = await separateEdits(project, files);
    const title = files.find((file) => !leftOut.has(file.path))?.edits[0]?.title ?? '';
    const sha = await writeEdited(project, files, async () => {
      if (ready.length === 0) return undefined;
      await commitFiles(project.repo, ready, mode ?? { message: commitMessage(project, title) });
      return headSha(project);
    });
    return { files, sha, leftOut };
  });
}

/** A commit of ours would conclude the user's operation, or use up its message. */
export function refuseMidOperation({ repo }: Project, remedy = 'Finish it first, or add --no-commit.'): void {
  const operation =
    operationInProgress(repo) ?? (readGitFile(repo, 'SQUASH_MSG') ? 'squash merge' : undefined);
  if (!operation) return;
  throw new UserError(`git is in the middle of ${operation === 'am' ? 'an' : 'a'} ${operation}.`, remedy);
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
