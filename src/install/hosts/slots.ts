import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { exists, isExecutable, readBytes } from '../../system/read-files.ts';
import { moveFile, remove, writeFile } from '../../system/write-files.ts';
import { hasBlock, withBlock, withoutBlock } from '../marked-blocks.ts';
import { SHEBANG } from '../shims.ts';
import { fileStep, type StepLabel, shown } from '../steps.ts';

/** A hook file that is ours to take. What was there moves to `kept`, whole, and is called from ours. */
export interface Slot {
  path: string;
  kept: string;
}

/** The text of a hook file. Latin-1 keeps any bytes as they are. A link is never ours to edit. */
export function readScript(path: string): string | undefined {
  return exists(path) && lstatSync(path).isFile() ? readBytes(path)?.toString('latin1') : undefined;
}

export function isOurs(path: string): boolean {
  return hasBlock(readScript(path) ?? '');
}

/** Puts our block at the top of a shell script, which is made if it is absent. */
export function scriptStep(path: string, block: string, label: StepLabel, executable: boolean): Step[] {
  const old = readScript(path);
  // A script that is all ours gets its line ends mended too.
  const around =
    old === undefined ? (executable ? SHEBANG : '') : isOurs(path) ? old.replaceAll('\r\n', '\n') : old;
  const text = withBlock(
    /^#![^\n]*$/.test(around) ? `${around}\n` : around,
    Buffer.from(block).toString('latin1'),
    'top',
  );
  return fileStep(
    path,
    Buffer.from(text, 'latin1'),
    { change: isOurs(path) ? 'updated' : old === undefined ? 'added' : 'our lines added', ...label },
    executable,
  );
}

/** Takes our block out of a script, and the script with it if nothing else is there. */
export function unscriptStep(path: string, label: StepLabel): Step[] {
  if (!isOurs(path)) return [];
  const rest = otherLines(path);
  return rest === undefined
    ? [{ change: 'removed', effect: 'removes', ...label, apply: () => remove(path) }]
    : fileStep(path, rest, { change: 'our lines removed', ...label });
}

export function planSlot(repo: Repo, slot: Slot, block: string, commit: boolean): Step[] {
  const { path, kept } = slot;
  const label = { target: shown(repo, path), commit };
  if (!exists(path) || isOurs(path)) return scriptStep(path, block, label, true);
  const { note, keep } = planKeeping(slot);
  const apply = async () => {
    const staged = `${path}.loghooks-new`;
    await writeFile(staged, SHEBANG + block, { executable: true });
    keep();
    moveFile(staged, path);
  };
  const runs = isExecutable(path) ? 'still runs, from' : 'is kept in';
  return [
    {
      ...label,
      effect: 'displaces',
      change: `added; the hook that was there ${runs} ${shown(repo, join(kept, '..'))}/${note}`,
      apply,
    },
  ];
}

/** Moves a hook out of its slot. One that is kept there already, from before another tool overwrote ours, is never lost. */
export function planKeeping({ path, kept }: Slot): { note: string; keep(): void } {
  if (!exists(kept) || (readScript(kept) ?? 0) === readScript(path))
    return { note: '', keep: () => moveFile(path, kept) };
  const aside = freeName(`${kept}.replaced`);
  // Our own lines do what git-lfs's stock hooks do, so the user's hook need not give way to one.
  if (/^#!\/bin\/sh\ncommand -v git-lfs .*\ngit lfs \S+ "\$@"\s*$/.test(readScript(path) ?? ''))
    return { note: '', keep: () => moveFile(path, aside) };
  const keep = () => {
    moveFile(kept, aside);
    moveFile(path, kept);
  };
  return { note: `; the one before that no longer runs, and is saved as ${basename(aside)}`, keep };
}

export function planSlotRemoval(repo: Repo, { path, kept }: Slot): Step[] {
  const target = shown(repo, path);
  if (!exists(kept)) return unscriptStep(path, { target });
  if (exists(path) && !isOurs(path)) return [];
  const [rest, aside] = [otherLines(path), freeName(`${path}.added`)];
  const apply = async () => {
    if (rest) await writeFile(aside, rest, { executable: true });
    moveFile(kept, path);
  };
  return [
    {
      target,
      change: `the earlier hook is back${rest ? `; lines that were added to ours are in ${basename(aside)}` : ''}`,
      apply,
    },
  ];
}

export function findScriptFault(path: string, executable = true): string | undefined {
  if (!exists(path)) return 'is missing';
  if (!isOurs(path)) return 'was replaced, and no longer calls loghooks';
  if (/loghooks:start\r/.test(readScript(path) ?? '')) return 'has CRLF line ends';
  return !executable || isExecutable(path) ? undefined : 'is not executable';
}

export function freeName(path: string): string {
  let name = path;
  for (let copy = 2; exists(name); copy++) name = `${path}-${copy}`;
  return name;
}

function otherLines(path: string): Buffer | undefined {
  const rest = withoutBlock(readScript(path) ?? '', 'top');
  return ['', SHEBANG.trim()].includes(rest.trim()) ? undefined : Buffer.from(rest, 'latin1');
}
