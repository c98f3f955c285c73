import { basename } from 'node:path';
import { type Blob, readBlobs } from '../git/objects.ts';
import { uncommittedFiles } from '../git/worktree.ts';
import { decode, type TextFile } from '../system/encoding.ts';
import { insideRoot, listFiles, readPlainText, readText } from '../system/read-files.ts';
import { tick } from '../system/terminal/progress.ts';
import type { LogFormat, ParsedLog, Piece } from './format.ts';
import { formatOf, homeOf, logRoots, type Project, type Workspace } from './project.ts';

const MANY_FILES = 50;

export interface LogSource extends TextFile {
  format: LogFormat;
}

/** The log files in the work tree, as text. `newest` keeps only so many of each log, by the dates in their names. */
export function readLogFiles(
  workspace: Workspace,
  formats = workspace.formats,
  newest?: number,
): LogSource[] {
  return formats.flatMap((format) => {
    const root = homeOf(workspace, format);
    const all = format.roots.flatMap((folder) => listFiles(root, folder, format.owns));
    const paths =
      newest === undefined ? all : all.sort((a, b) => (basename(a) < basename(b) ? -1 : 1)).slice(-newest);
    return paths.flatMap((path) => {
      tick();
      // listFiles has checked where each path leads.
      const file =
        (paths.length > MANY_FILES && readPlainText(`${root}/${path}`, path)) || readText(root, path);
      return file ? { path, text: file.text, encoding: file.encoding, bom: file.bom, format } : [];
    });
  });
}

/** The logs as parts that can be sifted as text before any is parsed. */
export function piecesOf(sources: readonly LogSource[]): Piece[] {
  return sources.flatMap(
    (source) => source.format.cut?.(source) ?? { text: source.text, records: () => parseLog(source).records },
  );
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
  return files.flatMap(({ path }) => readLogFile(project, path) ?? []);
}

export function parseLog(source: LogSource): ParsedLog {
  tick();
  return source.format.parse(source);
}

/** Versions of log files from git, by blob id or `<rev>:<path>`. Each is decoded when first asked for. */
export async function loadVersions(
  project: Project,
  names: readonly string[],
  atHand = new Map<string, Blob>(),
) {
  const blobs = new Map([
    ...atHand,
    ...(await readBlobs(
      project,
      names.filter((name) => !atHand.has(name)),
    )),
  ]);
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

/** The paths of one log's files on disk, sorted. */
export function listLogFiles(workspace: Workspace, format: LogFormat): string[] {
  return format.roots.flatMap((folder) => listFiles(homeOf(workspace, format), folder, format.owns));
}
