import { lstatSync, readlinkSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { exists, listFolder } from '../../system/read-files.ts';
import { moveFile, remove } from '../../system/write-files.ts';
import { isOurHook } from '../shims.ts';
import { isOurs, readScript } from './slots.ts';

/** Displaced hooks lie next door to their folder: with their own name and depth, paths built from `$0` still work. */
export function keptFolder(folder: string): string {
  return `${folder}.before-loghooks`;
}

/** Gives the kept hooks their neighbours back, as links: many call a helper or a folder that sits beside them. */
export function linkSiblings(folder: string): void {
  const kept = keptFolder(folder);
  if (!exists(kept)) return;
  for (const { name } of listFolder(folder)) {
    if (name.endsWith('.sample') || isOurHook(name) || isOurs(join(folder, name)) || exists(join(kept, name)))
      continue;
    try {
      symlinkSync(linkTo(folder, name), join(kept, name));
    } catch {
      return; // Windows allows links only with special rights, and most hooks need no neighbours
    }
  }
}

/** Removes those links, and returns whatever else is there unless its place is taken. */
export function clearKeptFolder(folder: string): void {
  const kept = keptFolder(folder);
  for (const { name } of listFolder(kept)) {
    const [path, home] = [join(kept, name), join(folder, name)];
    const isLink = lstatSync(path).isSymbolicLink() && readlinkSync(path) === linkTo(folder, name);
    if (isLink || (readScript(path) ?? 0) === readScript(home)) remove(path);
    else if (!exists(home)) moveFile(path, home);
  }
  if (exists(kept) && listFolder(kept).length === 0) remove(kept);
}

function linkTo(folder: string, name: string): string {
  return join('..', basename(folder), name);
}
