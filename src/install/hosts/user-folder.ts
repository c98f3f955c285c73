import { accessSync, constants } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Step } from '../../core/setup.ts';
import { type Repo, statePath } from '../../git/repo.ts';
import { askGit } from '../../git/run.ts';
import { attempt } from '../../system/errors.ts';
import { sha256 } from '../../system/hash.ts';
import { exists, readBytes, withSlashes } from '../../system/read-files.ts';
import { removeAndTidy } from '../../system/write-files.ts';
import { fileStep } from '../steps.ts';
import { unusedPath } from './backups.ts';
import { HOOKS_PATH } from './hooks-path.ts';

/** Holds the git directory that the folder was made for. */
const OWNER_FILE = 'clone';

/** Whether `core.hooksPath` names a folder that loghooks made, outside the clone or under its git directory. */
export function isOurHooksFolder(hooksPath: string | undefined): boolean {
  return /\/loghooks\/(?:hooks|clone-hooks\/[^/]+)$/.test(hooksPath ?? '');
}

/**
 * The folder for one clone's hooks. It is outside the clone: an absolute `core.hooksPath` into the clone breaks when
 * that is moved, and a relative one breaks in linked worktrees. Each clone has its own, because other tools write to
 * `core.hooksPath` too. Without a home folder to write to, it is under the git directory.
 */
export function chooseHooksFolder(repo: Repo, hooksPath: string | undefined): string {
  const parent = withSlashes(join(dataFolder(), 'loghooks', 'clone-hooks'));
  if (hooksPath && isUserFolder(hooksPath) && (exists(hooksPath) || dirname(hooksPath) === parent))
    return hooksPath;
  if (!isAbsolute(parent) || !canCreate(parent)) return withSlashes(statePath(repo, 'hooks'));
  return unusedPath(`${parent}/${basename(repo.root)}-${sha256([repo.commonDir]).slice(0, 8)}`);
}

export async function planOwnerNote(repo: Repo, folder: string): Promise<Step[]> {
  if (!isUserFolder(folder) || (await isUsedByAnotherClone(repo, folder))) return [];
  return fileStep(join(folder, OWNER_FILE), repo.commonDir);
}

export async function planHooksFolderRemoval(repo: Repo, folder: string): Promise<Step[]> {
  if (!isUserFolder(folder) || !exists(folder) || (await isUsedByAnotherClone(repo, folder))) return [];
  return [
    { target: `${folder}/`, change: 'removed', apply: () => removeAndTidy(folder, join(folder, '../../..')) },
  ];
}

/** A copy of a clone has the same `core.hooksPath` as the original. */
async function isUsedByAnotherClone(repo: Repo, folder: string): Promise<boolean> {
  const owner = readBytes(join(folder, OWNER_FILE))?.toString();
  if (!owner || owner === repo.commonDir) return false;
  return (
    (await askGit(repo, ['config', '--includes', '--file', join(owner, 'config'), HOOKS_PATH])) === folder
  );
}

function isUserFolder(folder: string): boolean {
  return isOurHooksFolder(folder) && basename(dirname(folder)) === 'clone-hooks';
}

// https://specifications.freedesktop.org/basedir-spec/latest/
function dataFolder(): string {
  return process.env.XDG_DATA_HOME || join(attempt(homedir) ?? '', '.local', 'share');
}

function canCreate(folder: string): boolean {
  if (!exists(folder)) return dirname(folder) !== folder && canCreate(dirname(folder));
  return (
    attempt(() => {
      accessSync(`${folder}/`, constants.W_OK);
      return true;
    }) === true
  );
}
