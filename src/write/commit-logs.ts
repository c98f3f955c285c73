import { join } from 'node:path';
import { commitMessage } from '../core/log-commit.ts';
import { homeOf, type Project } from '../core/project.ts';
import { type CommitHow, commitFiles, type FileToCommit } from '../git/commit-files.ts';
import { readBlobs } from '../git/objects.ts';
import { headSha } from '../git/refs.ts';
import { operationInProgress, readGitFile } from '../git/repo.ts';
import { ignoredPaths, overlookedFiles, uncommittedFiles } from '../git/worktree.ts';
import { editBytes, sameText } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { realPath } from '../system/read-files.ts';
import {
  addedErrors,
  type EditedFile,
  type PlannedEdit,
  prepareEdits,
  withLogLock,
  writeEdited,
} from './edit-logs.ts';

/** Why a file that was written is not in the log commit. */
export type HoldReason = 'ignored' | 'symlink' | 'staged' | 'needsOtherEdits';

export interface Committed {
  files: EditedFile[];
  /** The log commit, if one was made. */
  sha: string | undefined;
  /** Files that are written but not in the commit, and why. */
  held: Map<string, HoldReason>;
}

/**
 * Writes edits and commits them, and nothing else: other edits to the same files stay where they were,
 * on disk or in the index. If the commit is refused, the files are put back.
 */
export function commitLogs(
  project: Project,
  planned: readonly PlannedEdit[],
  how?: CommitHow,
): Promise<Committed> {
  return withLogLock(project, async () => {
    const files = await prepareEdits(project, planned);
    const { ready, held } = await separateEdits(project, files);
    const title = files.find((file) => !held.has(file.path))?.edits[0]?.title ?? '';
    const sha = await writeEdited(project, files, async () => {
      if (ready.length === 0) return undefined;
      await commitFiles(project.repo, ready, how ?? { message: commitMessage(project, title) });
      return headSha(project);
    });
    return { files, sha, held };
  });
}

/** A commit of ours would conclude the user's operation, or use up its message. */
export function refuseMidOperation({ repo }: Project, remedy = 'Finish it first, or add --no-commit.'): void {
  const operation =
    operationInProgress(repo) ?? (readGitFile(repo, 'SQUASH_MSG') ? 'squash merge' : undefined);
  if (!operation) return;
  throw new UserError(`git is in the middle of ${operation === 'am' ? 'an' : 'a'} ${operation}.`, remedy);
}

async function separateEdits(project: Project, files: readonly EditedFile[]) {
  const held = new Map<string, HoldReason>();
  const root = realPath(project.root);
  for (const { path, absolute, format } of files) {
    if (homeOf(project, format) !== project.root) held.set(path, 'ignored');
    else if (absolute !== join(root, path)) held.set(path, 'symlink');
  }
  const paths = files.map((file) => file.path).filter((path) => !held.has(path));
  const [ignored, changed, overlooked] = await Promise.all([
    ignoredPaths(project, paths),
    uncommittedFiles(project, paths),
    overlookedFiles(project, paths),
  ]);
  const statuses = [...changed, ...overlooked.map((path) => ({ path, staged: false }))];
  for (const path of ignored) held.set(path, 'ignored');
  const blobs = await readBlobs(
    project,
    statuses.flatMap(({ path }) => [`HEAD:${path}`, `:0:${path}`]),
  );
  const ready: FileToCommit[] = [];
  for (const file of files.filter(({ path }) => !held.has(path))) {
    const { path } = file;
    const status = statuses.find((each) => each.path === path);
    const [head, index] = [blobs.get(`HEAD:${path}`)?.bytes, blobs.get(`:0:${path}`)?.bytes];
    const committed = head && applyEdits(file, head);
    if (!head && index && file.before && !sameText(index, file.before)) held.set(path, 'staged');
    else if (status && (await addedErrors(file, head, committed ?? file.after)).length > 0) {
      held.set(path, 'needsOtherEdits');
    } else if (!status || !committed) ready.push({ path });
    else
      ready.push({ path, committed, ...(status.staged && index ? { staged: applyEdits(file, index) } : {}) });
  }
  return { ready, held };
}

function applyEdits({ path, edits }: EditedFile, bytes: Buffer): Buffer {
  return edits.reduce((current, edit) => editBytes(path, current, edit.apply), bytes);
}
