import { basename, dirname, join, resolve } from 'node:path';
import type { LogFile, LogFormat } from '../../core/format.ts';
import { loadProject, loadWorkspace, type Workspace } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { findRepo } from '../../git/repo.ts';
import { once } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import type { TextFile } from '../../system/encoding.ts';
import { decode } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { exists, readText, realPath, relativeTo } from '../../system/read-files.ts';
import { editLogs } from '../../write/edit-logs.ts';
import type { Entry } from './parse.ts';
import { type DebugLog, idsSupersededBy, parseDebugLog } from './parse.ts';
import { listPending, readPendingFiles } from './pending/files.ts';
import { toPendingId } from './pending/names.ts';
import { DEBUG_LOG } from './vocabulary.ts';

export interface OpenedLog {
  /** The repository that the log is in, or else its folder. */
  workspace: Workspace;
  format: LogFormat;
  file: TextFile;
  /** That file alone. */
  log(): DebugLog;
  pendingFiles: TextFile[];
  /** The numbered entries, and then the pending ones. One that a pending entry supersedes counts as obsolete. */
  entries(): Entry[];
  fileOf(entry: Entry): LogFile;
}

/** The log at `--log`, or the nearest one at or above the current folder. No repository is needed. */
export async function openDebugLog(explicit?: string): Promise<OpenedLog> {
  const repo = await findRepo();
  const top = repo && realPath(repo.root);
  // A symbolic link is followed out of the repository only where the user named it.
  const absolute = explicit === undefined ? searchUpward(top) : realPath(resolve(explicit));
  const inRepo = top === undefined ? undefined : relativeTo(top, absolute);
  const workspace = repo && inRepo !== undefined ? loadProject(repo) : loadWorkspace(dirname(absolute));
  const opened = readDebugLog(workspace, inRepo ?? basename(absolute));
  if (!opened) throw new UserError(`${explicit ?? absolute}: no such file.`, 'Check the path after --log.');
  return opened;
}

export function readDebugLog(workspace: Workspace, path = DEBUG_LOG): OpenedLog | undefined {
  // Only the log at the root has pending entries, and they may come before its file does.
  const isOwn = path === DEBUG_LOG;
  const pendingFiles = isOwn ? readPendingFiles(workspace.root) : [];
  const file =
    readText(workspace.root, path) ?? (pendingFiles.length > 0 ? decode(path, Buffer.alloc(0)) : undefined);
  if (!file) return undefined;
  const alone = { roots: [path], writesTo: path, owns: (other: string) => other === path };
  const format = { ...openFormat(workspace, 'debugLog'), ...(!isOwn && alone) };
  const log = once(() => parseDebugLog(file));
  const entries = once(() => withPending(log(), pendingFiles));
  const byId = new Map(pendingFiles.map((each) => [toPendingId(each.path), each]));
  return { workspace, format, file, log, pendingFiles, entries, fileOf: ({ id }) => byId.get(id) ?? file };
}

/** A log's entries, and then the pending ones. One that a pending entry supersedes counts as obsolete. */
export function withPending({ entries }: DebugLog, pendingFiles: readonly LogFile[]): Entry[] {
  const pending = pendingFiles.flatMap((each) => parseDebugLog(each).entries);
  const retired = idsSupersededBy(pending);
  return [
    ...entries.map((entry) => (retired.has(entry.id) ? { ...entry, obsolete: true } : entry)),
    ...pending,
  ];
}

/** Changes the log on disk, under the lock and from its latest text. The result may break the rules, as a stub does. */
export async function editDebugLog({ workspace, format, file }: OpenedLog, edit: (log: DebugLog) => string) {
  const { path } = file;
  const apply = (text = '') => edit(parseDebugLog({ path, text }));
  await editLogs(workspace, [{ format, unfinished: true, plan: () => ({ path, apply }) }]);
}

function searchUpward(top: string | undefined): string {
  for (let folder = realPath(process.cwd()); ; folder = dirname(folder)) {
    if (exists(join(folder, DEBUG_LOG)) || listPending(folder).length > 0) return join(folder, DEBUG_LOG);
    if (folder === top || folder === dirname(folder)) break;
  }
  const remedy = `Name one with --log, or start one: ${command('install')}`;
  throw new UserError(`there is no ${DEBUG_LOG} in this folder or above it.`, remedy);
}
