import {
  type Dirent,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isDefined } from './collections.ts';
import { decode, refuseOversize, type TextFile } from './encoding.ts';
import { attempt, errorCode, explain, UserError } from './errors.ts';
import { workingFolder } from './run-context.ts';

/** Reads a file of the repo as text; undefined if it is absent. */
export function readText(root: string, path: string): TextFile | undefined {
  const bytes = readBytes(insideRoot(root, path), path);
  return bytes && decode(path, bytes);
}

/** Reads any file; undefined if it is absent. `label` names it in errors. */
export function readBytes(absolute: string, label = absolute): Buffer | undefined {
  try {
    const stats = statSync(absolute, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile())
      throw new UserError(`${label} is not a regular file.`, 'Move it away, then try again.');
    refuseOversize(label, stats.size);
    return readFileSync(absolute);
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw explain(error, label) ?? error;
  }
}

/** Zero for a file that is absent. */
export function sizeOf(absolute: string): number {
  return statIfThere(absolute, lstatSync)?.size ?? 0;
}

/** Undefined if the file is absent or damaged. */
export function readJsonIfValid(absolute: string): unknown {
  return attempt(() => JSON.parse(readFileSync(absolute, 'utf8')));
}

/** The real place of a repo-relative path. Refuses one that leads out of the repo, or into `.git`. */
export function insideRoot(root: string, path: string): string {
  const real = realPath(resolve(root, path));
  const inside = relativeTo(realPath(root), real);
  if (inside === undefined || /(^|\/)\.git(\/|$)/i.test(inside)) {
    throw new UserError(
      `${path} leads outside the work tree, to ${real}. loghooks reads and writes only inside it.`,
      'Replace the link with a real file, or set a path inside the repository.',
    );
  }
  return real;
}

/** Where a typed path leads. Agents write backslashes between folders on any system, but a name may also hold one. */
export function resolveTyped(typed: string, base = workingFolder()): string {
  const literal = resolve(base, typed);
  return typed.includes('\\') && !exists(literal) ? resolve(base, typed.replaceAll('\\', '/')) : literal;
}

/** A path that the user typed, as a path from the root with forward slashes. */
export function fromRoot(root: string, typed: string): string {
  const absolute = resolveTyped(typed);
  const path = relativeTo(root, absolute) ?? relativeTo(realPath(root), realPath(absolute));
  if (path === undefined)
    throw new UserError(`${typed} is outside this repository.`, `Name a path under ${root}.`);
  return path;
}

/** The reverse: a path from the root, as the user would type it in the folder they are in. */
export function fromCwd(root: string, path: string): string {
  // Hooks run at the root, and GIT_PREFIX is the user's folder.
  const folder = process.env.LOGHOOKS_HOOK
    ? resolve(root, process.env.GIT_PREFIX ?? '')
    : realPath(workingFolder());
  return withSlashes(relative(folder, resolve(root, path)));
}

/** A path of this system with forward slashes, which git, sh and Node accept on Windows too. */
export function withSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** The path below `base` with forward slashes, or undefined if it is not below it. */
export function relativeTo(base: string, absolute: string): string | undefined {
  const path = withSlashes(relative(base, absolute));
  return path === '..' || path.startsWith('../') || isAbsolute(path) ? undefined : path;
}

/** Where these repo-relative paths lead, through any links. Those that lead outside, or in a circle, are left out. */
export function linkTargets(root: string, paths: readonly string[]): string[] {
  return paths
    .map((path) => attempt(() => relativeTo(realPath(root), realPath(join(root, path)))))
    .filter(isDefined);
}

/** The wanted files at or beneath a repo-relative path, sorted. */
export function listFiles(root: string, path: string, wanted: (path: string) => boolean): string[] {
  const absolute = insideRoot(root, path);
  const stats = statIfThere(absolute);
  if (!stats?.isDirectory()) return stats && wanted(path) ? [path] : [];
  const files: string[] = [];
  const walk = (folder: string, real: string) => {
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      const child = folder ? `${folder}/${entry.name}` : entry.name;
      if (entry.isDirectory()) {
        if (entry.name !== '.git' && entry.name !== 'node_modules') walk(child, join(real, entry.name));
        // A link must stay inside, and a pipe is no file: opening it would wait for ever.
      } else if (wanted(child) && (entry.isFile() || statIfThere(insideRoot(root, child))?.isFile()))
        files.push(child);
    }
  };
  walk(path, absolute);
  return files.sort();
}

/** The same files, read as text. */
export function readTexts(root: string, path: string, wanted: (path: string) => boolean): TextFile[] {
  return listFiles(root, path, wanted)
    .map((each) => readText(root, each))
    .filter(isDefined);
}

/** The entries of a folder; none if it is absent. */
export function listFolder(absolute: string): Dirent[] {
  return statIfThere(absolute)?.isDirectory() ? readdirSync(absolute, { withFileTypes: true }) : [];
}

/** True for anything at that path, a dangling link included. */
export function exists(absolute: string): boolean {
  return statIfThere(absolute, lstatSync) !== undefined;
}

export function isExecutable(absolute: string): boolean {
  const stats = statIfThere(absolute);
  return stats?.isFile() === true && (process.platform === 'win32' || (stats.mode & 0o111) !== 0);
}

/** Follows links like `realpath`, for a path whose last parts may not exist yet. */
export function realPath(absolute: string): string {
  try {
    return realpathSync.native(absolute);
  } catch (error) {
    const parent = dirname(absolute);
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '') || parent === absolute) throw error;
    const folder = realPath(parent);
    const dangling = statIfThere(absolute, lstatSync)?.isSymbolicLink();
    return dangling ? realPath(resolve(folder, readlinkSync(absolute))) : join(folder, basename(absolute));
  }
}

function statIfThere(absolute: string, stat = statSync) {
  try {
    return stat(absolute, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** True only if nothing at or beneath these folders has changed since then, and none of it is a link. */
export async function isUnchangedSince(folders: readonly string[], milliseconds: number): Promise<boolean> {
  // Windows has another program of this name.
  if (process.platform === 'win32') return false;
  const { execFile } = await import('node:child_process');
  const time = `${new Date(milliseconds).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  const args = [...folders, '(', '-type', 'l', '-o', '-newerct', time, ')', '-print', '-quit'];
  // A `find` that lacks one of these options fails, which counts as a change.
  return new Promise((done) => execFile('find', args, (error, stdout) => done(!error && stdout === '')));
}
