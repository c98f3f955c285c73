import { statSync } from 'node:fs';
import { join } from 'node:path';
import { filesAt } from '../git/history.ts';
import { type Blob, readBlobs } from '../git/objects.ts';
import { mergedTips } from '../git/refs.ts';
import { ignoredPaths, uncommittedFiles } from '../git/worktree.ts';
import { isDefined, must, unique, uniqueBy } from '../system/collections.ts';
import { decode, type TextFile } from '../system/encoding.ts';
import { insideRoot, linkTargets, listFiles, readBytes, readText } from '../system/read-files.ts';
import { tick } from '../system/terminal/progress.ts';
import { compare } from '../system/text.ts';
import type { LogFormat, ParsedLog } from './format.ts';
import { isBesideLog, parseJudged } from './notes.ts';
import { formatOf, homeOf, logRoots, type Project, type Workspace } from './project.ts';

export interface LogSource extends TextFile {
  format: LogFormat;
}

/** The files of one log as text, for a command that needs more of them than their records. */
export function readLogFiles(workspace: Workspace, format: LogFormat): TextFile[] {
  return listLogFiles(workspace, format)
    .map((path) => readListedFile(workspace, format, path))
    .filter(isDefined);
}

/** Quicker than `readLogFile`, since the listing has checked where the path leads. */
export function readListedFile(workspace: Workspace, format: LogFormat, path: string): TextFile | undefined {
  const bytes = readBytes(`${homeOf(workspace, format)}/${path}`, path);
  return bytes && decode(path, bytes);
}

/** The names of log files begin with their dates. */
export function oldestFirstByName(paths: readonly string[]): string[] {
  const named = paths.map((path) => ({ path, name: path.slice(path.lastIndexOf('/') + 1) }));
  return named.sort((a, b) => compare(a.name, b.name)).map(({ path }) => path);
}

/** One log file from the work tree; undefined if it is absent or no log. */
export function readLogFile(workspace: Workspace, path: string): LogSource | undefined {
  const format = formatOf(workspace, path);
  const file = format && readText(homeOf(workspace, format), path);
  return file && { ...file, format };
}

/** The log files that differ from HEAD, as they are on disk. */
export async function readUncommittedLogs(project: Project): Promise<LogSource[]> {
  for (const folder of logRoots(project)) insideRoot(project.root, folder);
  const files = await uncommittedFiles(project, logRoots(project));
  return files.map(({ path }) => readLogFile(project, path)).filter(isDefined);
}

export function parseLog(source: LogSource): ParsedLog {
  tick();
  return parseJudged(source.format, source);
}

/** Versions of log files from git, by blob id or `<rev>:<path>`. Each is decoded when first asked for. */
export async function loadVersions(
  project: Project,
  names: readonly string[],
  available = new Map<string, Blob>(),
) {
  const blobs = new Map([
    ...available,
    ...(await readBlobs(
      project,
      names.filter((name) => !available.has(name)),
    )),
  ]);
  for (const blob of [...blobs.values()]) blobs.set(blob.id, blob);
  const texts = new Map<string, TextFile>();
  return {
    idOf: (name: string) => blobs.get(name)?.id,
    read(name: string | undefined, path: string): TextFile | undefined {
      const blob = name === undefined ? undefined : blobs.get(name);
      if (!blob) return undefined;
      const file = texts.get(blob.id) ?? decode(path, blob.bytes);
      texts.set(blob.id, file);
      return { ...file, path };
    },
  };
}

/** The text of one file at each of these revisions. It is empty where the file is absent. */
export async function readTextsAt(
  project: Project,
  revs: readonly string[],
  path: string,
): Promise<string[]> {
  const names = revs.map((rev) => `${rev}:${path}`);
  const versions = await loadVersions(project, names);
  return names.map((name) => versions.read(name, path)?.text ?? '');
}

/** The files on disk at one log's paths, sorted. Some may be notes. */
export function listLogFiles(workspace: Workspace, format: LogFormat): string[] {
  const home = homeOf(workspace, format);
  // One root may lie inside another.
  return unique(format.roots.flatMap((folder) => listFiles(home, folder, format.owns)));
}

/** The files on disk that are in the logs' folders under names that no log uses. Links are left out. */
export function listFilesBesideLogs(workspace: Workspace): string[] {
  const { root, formats } = workspace;
  const isWanted = (path: string) => isBesideLog(workspace, path) && linkTargets(root, [path])[0] === path;
  const folders = formats.flatMap(({ roots }) => roots).filter(Boolean);
  return unique(folders.flatMap((folder) => listFiles(root, folder, isWanted)));
}

/** The files of logs that may live outside git, and do: no other clone, and no CI job, can see them. */
export async function listLocalLogs(project: Project, sinceSeconds = 0): Promise<string[]> {
  const paths: string[] = [];
  for (const format of project.formats.filter(({ isLocal }) => isLocal)) {
    const home = homeOf(project, format);
    const files = listLogFiles(project, format);
    const recent = files.filter((path) => statSync(join(home, path)).mtimeMs >= sinceSeconds * 1000);
    paths.push(...(home === project.root ? await ignoredPaths(project, recent) : recent));
  }
  return paths;
}

export async function readLocalLogs(project: Project, sinceSeconds = 0): Promise<LogSource[]> {
  return (await listLocalLogs(project, sinceSeconds))
    .map((path) => readLogFile(project, path))
    .filter(isDefined);
}

/**
 * A log file as merged history has it, seen from these commits, and the merged files whose records are to move into it.
 * `branches` are the default ones.
 */
export async function readMergedVersions(
  project: Project,
  path: string,
  shas: readonly string[],
  branches: readonly string[],
): Promise<TextFile[]> {
  const format = must(formatOf(project, path));
  const folders = format.roots.filter((root) => format.destinationOf && !format.owns(root));
  const wanted: { name: string; path: string }[] = [];
  for (const sha of await mergedTips(project, shas, branches)) {
    const others = (await Promise.all(folders.map((folder) => filesAt(project, sha, folder)))).flat();
    for (const each of [path, ...others.filter((other) => format.destinationOf?.(other) === path)])
      wanted.push({ name: `${sha}:${each}`, path: each });
  }
  const versions = await loadVersions(
    project,
    wanted.map(({ name }) => name),
  );
  return uniqueBy(
    wanted.map((each) => versions.read(each.name, each.path)).filter(isDefined),
    ({ text }) => text,
  );
}
