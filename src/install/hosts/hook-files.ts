import { lstatSync } from 'node:fs';
import { posix } from 'node:path';
import type { Step } from '../../core/setup.ts';
import { exists, insideRoot, isExecutable, readBytes } from '../../system/read-files.ts';
import { remove } from '../../system/write-files.ts';
import { hasBlock, withBlock, withoutBlock } from '../marked-blocks.ts';
import { SHEBANG } from '../shims.ts';
import {
  blockRemovalStep,
  blockStep,
  fileStep,
  type StepLabel,
  trackedFileRemoval,
  trackedLabel,
} from '../steps.ts';
import type { HookFault } from './host.ts';

/** The text of a hook file. Latin-1 keeps any bytes as they are. A link is never ours to edit. */
export function readScript(path: string): string | undefined {
  return exists(path) && lstatSync(path).isFile() ? readBytes(path)?.toString('latin1') : undefined;
}

export function scriptIncludes(path: string, text: string): boolean {
  return readScript(path)?.includes(text) ?? false;
}

export function hasOurBlock(path: string): boolean {
  return hasBlock(readScript(path) ?? '');
}

/** Puts our block at the top of a shell script, which is made if it is absent. */
export function scriptStep(path: string, block: string, label: StepLabel, executable: boolean): Step[] {
  const old = readScript(path);
  const isUpdate = hasOurBlock(path);
  let text = old ?? (executable ? SHEBANG : '');
  // sh cannot run our lines if a checkout has given them CRLF line ends.
  if (isUpdate) text = text.replaceAll('\r\n', '\n');
  if (/^#![^\n]*$/.test(text)) text += '\n';
  text = withBlock(text, Buffer.from(block).toString('latin1'), 'top');
  let change = old === undefined ? 'added' : "loghooks' lines added";
  if (isUpdate) change = 'updated';
  return fileStep(path, Buffer.from(text, 'latin1'), { change, ...label }, executable);
}

/** Takes our block out of a script, and the script with it if nothing else is there. */
export function scriptRemovalStep(path: string, label: StepLabel): Step[] {
  if (!hasOurBlock(path)) return [];
  const rest = readUserLines(path);
  if (rest) return fileStep(path, rest, { change: "loghooks' lines removed", ...label });
  return [{ change: 'removed', effect: 'removes', ...label, apply: () => remove(path) }];
}

export function findScriptFault(path: string, executable = true): HookFault | undefined {
  if (!exists(path)) return { kind: 'missing' };
  if (!hasOurBlock(path)) return { kind: 'replaced' };
  if (readScript(path)?.includes('loghooks:start\r')) return { kind: 'crlf' };
  return executable && !isExecutable(path) ? { kind: 'notExecutable' } : undefined;
}

/** The script without our block; undefined if nothing else is in it. */
export function readUserLines(path: string): Buffer | undefined {
  const rest = withoutBlock(readScript(path) ?? '', 'top');
  return ['', SHEBANG.trim()].includes(rest.trim()) ? undefined : Buffer.from(rest, 'latin1');
}

/** Keeps committed scripts LF in a clone with `core.autocrlf`, as sh cannot run CRLF. `folder` is a path from the root. */
export function planLineEnds(root: string, folder: string, patterns: readonly string[]): Step[] {
  const path = posix.join(folder, '.gitattributes');
  const lines = ['# loghooks:start', ...patterns.map((each) => `${each} text eol=lf`), '# loghooks:end', ''];
  const label = trackedLabel(path, 'keeps LF line ends in the hook scripts');
  return blockStep(insideRoot(root, path), lines.join('\n'), 'bottom', label);
}

export function planLineEndsRemoval(root: string, folder: string): Step[] {
  const path = posix.join(folder, '.gitattributes');
  const absolute = insideRoot(root, path);
  if (!hasOurBlock(absolute)) return [];
  if (readUserLines(absolute))
    return blockRemovalStep(absolute, 'bottom', trackedLabel(path, "loghooks' lines removed"));
  return [{ ...trackedFileRemoval(root, path), effect: 'removes' }];
}
