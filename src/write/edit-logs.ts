import { join, posix } from 'node:path';
import type { Draft, LogEdit, LogFile, LogFormat } from '../core/format.ts';
import { lintLog, withoutRules } from '../core/lint/lint-log.ts';
import type { Problem } from '../core/lint/problems.ts';
import { isError, problemLines } from '../core/lint/problems.ts';
import { isNotes } from '../core/notes.ts';
import { homeOf, type Workspace } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { skipWorktreeFiles } from '../git/worktree.ts';
import { pasteQuote } from '../system/command.ts';
import { decode, editBytes } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { withLock } from '../system/lock.ts';
import { insideRoot, readBytes } from '../system/read-files.ts';
import { surviveStop } from '../system/signals.ts';
import { removeAndTidy, writeFile } from '../system/write-files.ts';

/** A change that is worked out under the lock, from the files as they are then. */
export interface PlannedEdit {
  format: LogFormat;
  plan(read: Draft['read']): LogEdit | LogEdit[];
  /** The result may break the format's rules, as a stub does. */
  unfinished?: boolean;
  /** The work that it is about, from which the log commit takes its sign-off and ticket. */
  commits?: readonly Commit[];
  /** It is a record, which may join the log commit of the records before it. */
  mayShare?: boolean;
}

export interface EditedFile {
  path: string;
  absolute: string;
  format: LogFormat;
  edits: LogEdit[];
  before: Buffer | undefined;
  after: Buffer;
  unfinished: boolean;
}

/** Writes to the logs on disk: all of the edits, or none. */
export function editLogs(workspace: Workspace, planned: readonly PlannedEdit[]): Promise<EditedFile[]> {
  return withLogLock(workspace, async () => {
    const files = await prepareEdits(workspace, planned);
    await writeEdited(workspace, files, async () => undefined);
    return files;
  });
}

export function isDeleted({ edits, after }: EditedFile): boolean {
  return after.length === 0 && edits.some(({ mayDelete }) => mayDelete);
}

export function withLogLock<T>({ root, repo }: Workspace, work: () => Promise<T>): Promise<T> {
  return withLock(repo ? join(repo.commonDir, 'loghooks.lock') : join(root, '.loghooks.lock'), work);
}

/** Works out the new bytes, and refuses any that would add an error or a secret. Writes nothing. */
export async function prepareEdits(workspace: Workspace, planned: readonly PlannedEdit[]) {
  const files = new Map<string, EditedFile>();
  for (const { format, plan, unfinished = false } of planned) {
    const root = homeOf(workspace, format);
    const bytesOf = (path: string) => files.get(path)?.after ?? readBytes(insideRoot(root, path), path);
    const read = (path: string) => {
      const bytes = bytesOf(path);
      return bytes && decode(path, bytes).text;
    };
    for (const edit of [plan(read)].flat()) {
      const { path } = edit;
      const current = bytesOf(path);
      if (current && !files.has(path)) refuseNotes(format, decode(path, current));
      const earlier = files.get(path) ?? { edits: [], before: current, unfinished };
      files.set(path, {
        path,
        absolute: insideRoot(root, path),
        format,
        edits: [...earlier.edits, edit],
        before: earlier.before,
        after: editBytes(path, current, edit.apply),
        unfinished: unfinished || earlier.unfinished,
      });
    }
  }
  const changed = [...files.values()].filter((file) => !file.before?.equals(file.after));
  await refuseSparse(workspace, changed);
  for (const file of changed) await refuseNewErrors(file);
  return changed;
}

/**
 * Writes the files and runs `next`. If either fails or is cancelled, the files are put back, but for any that someone
 * has saved since.
 */
export function writeEdited<T>(
  { root }: Workspace,
  files: readonly EditedFile[],
  next: () => Promise<T>,
): Promise<T> {
  const written: EditedFile[] = [];
  return surviveStop(async () => {
    try {
      for (const file of files) {
        if (!file.before) written.push(file); // so that the folders made for it go too
        if (isDeleted(file)) removeAndTidy(file.absolute, root);
        else await writeFile(file.absolute, file.after, { label: file.path });
        if (file.before) written.push(file);
      }
      return await next();
    } catch (error) {
      for (const { absolute, before, after, path } of written) {
        if (readBytes(absolute, path)?.equals(after) === false) continue;
        if (before) await writeFile(absolute, before, { label: path });
        else removeAndTidy(absolute, root);
      }
      throw error;
    }
  });
}

/** The errors and secrets that `after` has and `before` had not. */
export async function addedErrors(
  file: EditedFile,
  before: Buffer | undefined,
  after: Buffer,
): Promise<Problem[]> {
  const { path, format, unfinished } = file;
  const parse = (bytes: Buffer) =>
    (format.owns(path) && !unfinished ? format.parse : withoutRules)(decode(path, bytes));
  return (await lintLog(format, parse(after), { earlier: before ? [parse(before)] : [] })).filter(isError);
}

/** A file that has no more than a title holds nothing of its owner's, and may become a log. */
function refuseNotes(format: LogFormat, file: LogFile): void {
  if (!format.owns(file.path) || !isNotes(format, file) || /^(?:# .*)?$/.test(file.text.trim())) return;
  throw new UserError(
    `${file.path} is not in the ${format.label} format, so loghooks does not write to it.`,
    'Nothing was written. Rename that file, or choose another log under "logs" in the config.',
  );
}

/** A log that a sparse checkout leaves out only seems to be absent, and a new one would replace it. */
async function refuseSparse({ repo }: Workspace, files: readonly EditedFile[]): Promise<void> {
  if (!repo) return;
  const newPaths = files.filter(({ before }) => !before).map(({ path }) => path);
  const [path] = await skipWorktreeFiles(repo, newPaths);
  if (!path) return;
  const pattern = pasteQuote(path.includes('/') ? posix.dirname(path) : `/${path}`);
  const remedy = `Check it out: git sparse-checkout add ${pattern}`;
  throw new UserError(`${path} is outside your sparse checkout.`, remedy);
}

async function refuseNewErrors(file: EditedFile): Promise<void> {
  const problems = isDeleted(file) ? [] : await addedErrors(file, file.before, file.after);
  if (problems.length === 0) return;
  const lines = ['the result would not be a valid log:', ...problemLines(problems, '  ')];
  throw new UserError(lines.join('\n'), 'Nothing was written.');
}
