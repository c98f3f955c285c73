import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { attempt } from '../system/errors.ts';
import type { Repo } from './repo.ts';
import { asInput, askGit, gitLines, tryGit } from './run.ts';

export interface TrackedFile {
  path: string;
  /** For a file that a sparse checkout leaves out: its blob. */
  leftOut?: string;
}

/** The file stays after `git sparse-checkout disable`, so this may be true of a full checkout. */
export function maybeSparse(repo: Repo): boolean {
  return existsSync(join(repo.gitDir, 'info', 'sparse-checkout'));
}

/** The files in the index. One in conflict is there several times. */
export async function listTracked(repo: Repo): Promise<TrackedFile[]> {
  if (!maybeSparse(repo)) return (await gitLines(repo, ['ls-files', '-z'])).map((path) => ({ path }));
  // Each line is "<tag> <mode> <blob> <stage>\t<path>": https://git-scm.com/docs/git-ls-files#_output
  return (await gitLines(repo, ['ls-files', '-z', '-t', '--stage'])).map((line) => {
    const tab = line.indexOf('\t');
    const path = line.slice(tab + 1);
    return line.startsWith('S 100') ? { path, leftOut: line.slice('S 100644 '.length, tab - 2) } : { path };
  });
}

/** This changes whenever git writes the index, which it does by replacing the file. Undefined if there is none. */
export function indexStamp(repo: Repo): string | undefined {
  const path = resolve(repo.root, process.env.GIT_INDEX_FILE || join(repo.gitDir, 'index'));
  const stats = attempt(() => statSync(path));
  return stats && [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}

/** Whether the index has this file, or any file in this folder. */
export async function isTracked(repo: Repo, path: string): Promise<boolean> {
  return (await askGit(repo, ['--literal-pathspecs', 'ls-files', '--', path])) !== undefined;
}

/** The tracked text files, other than Markdown, that hold any of these texts on disk. Undefined where that cannot be told. */
export async function grepTracked(repo: Repo, texts: readonly string[]): Promise<string[] | undefined> {
  // A sparse checkout has some files only in the index.
  if (maybeSparse(repo)) return undefined;
  const args = ['grep', '--no-color', '--no-recurse-submodules', '-lzIF', '-f', '-', '--', '.', ':!*.md'];
  const { code, stdout } = await tryGit(repo, args, { input: asInput(texts) });
  return code <= 1 ? stdout.toString().split('\0').filter(Boolean) : undefined;
}
