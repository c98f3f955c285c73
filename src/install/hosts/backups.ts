import { lstatSync, readlinkSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt } from '../../system/errors.ts';
import { exists, listFolder } from '../../system/read-files.ts';
import { moveFile, remove } from '../../system/write-files.ts';
import { isOurHook } from '../shims.ts';
import { hasOurBlock, readScript } from './hook-files.ts';

// https://github.com/git-lfs/git-lfs/blob/02ac3de0e19fbfeea7f8ddb079cfe074367a48d3/lfs/hook.go
const STOCK_LFS_HOOK = /^#!\/bin\/sh\ncommand -v git-lfs .*\ngit lfs \S+ "\$@"\s*$/;

/** Where the user's hooks move to, and are called from. Name and depth stay, so paths built from `$0` still work. */
export function backupFolder(folder: string): string {
  return `${folder}.before-loghooks`;
}

/** Moves a hook to its backup. If another tool overwrote our hook, an older backup is there: it is renamed, never lost. */
export function planBackup(path: string, backup: string): { olderBackup?: string; move(): void } {
  if (!exists(backup) || isSameScript(backup, path)) return { move: () => moveFile(path, backup) };
  const unused = unusedPath(`${backup}.replaced`);
  // Our own lines do what git-lfs's stock hooks do, so the user's hook need not give way to one.
  if (STOCK_LFS_HOOK.test(readScript(path) ?? '')) return { move: () => moveFile(path, unused) };
  const move = () => {
    moveFile(backup, unused);
    moveFile(path, backup);
  };
  return { olderBackup: unused, move };
}

/** Links the other files of the hooks folder into the backup folder, as many hooks call a helper beside them. */
export function linkSiblings(folder: string): void {
  if (!exists(backupFolder(folder))) return;
  for (const { name } of listFolder(folder)) {
    const link = join(backupFolder(folder), name);
    if (name.endsWith('.sample') || isOurHook(name) || hasOurBlock(join(folder, name)) || exists(link))
      continue;
    // Windows allows links only with special rights, and most hooks call no helper.
    attempt(() => symlinkSync(linkTarget(folder, name), link));
  }
}

/** Removes those links, and moves every other file back unless its place is taken. */
export function clearBackupFolder(folder: string): void {
  const backups = backupFolder(folder);
  for (const { name } of listFolder(backups)) {
    const [backup, original] = [join(backups, name), join(folder, name)];
    const isOurLink = lstatSync(backup).isSymbolicLink() && readlinkSync(backup) === linkTarget(folder, name);
    if (isOurLink || isSameScript(backup, original)) remove(backup);
    else if (!exists(original)) moveFile(backup, original);
  }
  if (exists(backups) && listFolder(backups).length === 0) remove(backups);
}

export function unusedPath(path: string): string {
  let name = path;
  for (let copy = 2; exists(name); copy++) name = `${path}-${copy}`;
  return name;
}

function isSameScript(path: string, other: string): boolean {
  const text = readScript(path);
  return text !== undefined && text === readScript(other);
}

function linkTarget(folder: string, name: string): string {
  return join('..', basename(folder), name);
}
