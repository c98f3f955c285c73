import { lstatSync, readlinkSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { hasBlock, withBlock, withoutBlock } from '../../base/blocks.ts';
import { exists, isExecutable, listFolder, readBytes } from '../../files/read.ts';
import { moveFile, remove, writeFile } from '../../files/write.ts';
import type { Repo } from '../../git/repo.ts';
import { type HookName, hookBlock, SHEBANG } from '../shims.ts';
import { fileStep, type Step, shown } from '../steps.ts';

/** A file in a hooks folder that is ours to take. What was there moves next door, whole, and is called from ours. */
export interface Slot {
  hook: HookName;
  folder: string;
  name: string;
}

export function keptFolder(folder: string): string {
  return `${folder}.before-loghooks`;
}

/** The text of a hook file. Latin-1 keeps any bytes as they are. A link is never ours to edit. */
export function readScript(path: string): string | undefined {
  return lstatSync(path, { throwIfNoEntry: false })?.isFile()
    ? readBytes(path)?.toString('latin1')
    : undefined;
}

export function isOurs(path: string): boolean {
  return readScript(path)?.includes('loghooks_earlier()') ?? false;
}

export function planSlot(repo: Repo, { hook, folder, name }: Slot, commit: boolean): Step[] {
  const [path, kept] = [join(folder, name), join(keptFolder(folder), name)];
  const block = Buffer.from(hookBlock(hook, name, basename(keptFolder(folder)))).toString('latin1');
  const label = { target: shown(repo, path), commit };
  const script = (around: string) => Buffer.from(withBlock(around, block, 'top'), 'latin1');
  if (isOurs(path)) {
    const text = (readScript(path) ?? '').replaceAll('\r\n', '\n');
    return fileStep(path, script(hasBlock(text) ? text : SHEBANG), { ...label, change: 'updated' }, true);
  }
  if (!exists(path)) return fileStep(path, script(SHEBANG), { ...label, change: 'added' }, true);
  // Another tool has overwritten our hook. The hook that we were keeping is never overwritten in turn.
  const replaced =
    exists(kept) && (readScript(kept) ?? 0) !== readScript(path) ? freeName(`${kept}.replaced`) : undefined;
  const apply = async () => {
    const staged = `${path}.loghooks-new`;
    await writeFile(staged, script(SHEBANG), { executable: true });
    if (replaced) moveFile(kept, replaced);
    moveFile(path, kept);
    moveFile(staged, path);
  };
  const older = replaced ? `; the one before that is saved as ${basename(replaced)}` : '';
  const runs = isExecutable(path) ? 'still runs, from' : 'is kept in';
  return [
    {
      ...label,
      change: `added; the hook that was there ${runs} ${shown(repo, keptFolder(folder))}/${older}`,
      apply,
    },
  ];
}

export function planSlotRemoval(repo: Repo, { folder, name }: Slot): Step[] {
  const [path, kept] = [join(folder, name), join(keptFolder(folder), name)];
  const hasKept = exists(kept) && !isSiblingLink(folder, name);
  if (!isOurs(path) && (exists(path) || !hasKept)) return [];
  const rest = withoutBlock((readScript(path) ?? '').replaceAll('\r\n', '\n'), 'top');
  const hasAdditions = rest.replace(SHEBANG, '').trim() !== '';
  const additions = hasKept ? freeName(`${path}.added`) : path;
  const apply = async () => {
    if (hasAdditions) await writeFile(additions, Buffer.from(rest, 'latin1'), { executable: true });
    if (hasKept) moveFile(kept, path);
    else if (!hasAdditions) remove(path);
  };
  const saved = hasAdditions ? `; lines that were added to ours are in ${basename(additions)}` : '';
  return [
    {
      target: shown(repo, path),
      change: `${hasKept ? 'the earlier hook is back' : 'removed'}${saved}`,
      apply,
    },
  ];
}

export function findSlotFault({ folder, name }: Slot): string | undefined {
  const path = join(folder, name);
  if (!exists(path)) return 'is missing';
  if (!isOurs(path)) return 'was replaced by another hook';
  if (readScript(path)?.includes('\r\n')) return 'has CRLF line ends';
  return isExecutable(path) ? undefined : 'is not executable';
}

/** Gives the kept hooks their neighbours back, as links: many call a helper or a folder that sits beside them. */
export function linkSiblings(folder: string): void {
  const kept = keptFolder(folder);
  if (!exists(kept)) return;
  for (const { name } of listFolder(folder)) {
    if (name.endsWith('.sample') || isOurs(join(folder, name)) || exists(join(kept, name))) continue;
    try {
      symlinkSync(join('..', basename(folder), name), join(kept, name));
    } catch {
      return; // Windows allows links only with special rights, and most hooks need no neighbours
    }
  }
}

/** Removes those links, and returns whatever else is there unless its place is taken. */
export function clearKeptFolder(folder: string): void {
  const kept = keptFolder(folder);
  for (const { name } of listFolder(kept)) {
    if (isSiblingLink(folder, name) || (readScript(join(kept, name)) ?? 0) === readScript(join(folder, name)))
      remove(join(kept, name));
    else if (!exists(join(folder, name))) moveFile(join(kept, name), join(folder, name));
  }
  if (exists(kept) && listFolder(kept).length === 0) remove(kept);
}

function isSiblingLink(folder: string, name: string): boolean {
  const path = join(keptFolder(folder), name);
  return lstatSync(path).isSymbolicLink() && readlinkSync(path) === join('..', basename(folder), name);
}

function freeName(path: string): string {
  let name = path;
  for (let copy = 2; exists(name); copy++) name = `${path}-${copy}`;
  return name;
}
