import type { Step } from '../core/setup.ts';
import { readLocalConfig, writeLocalConfig } from '../git/config.ts';
import type { Repo } from '../git/repo.ts';
import { decode, editBytes } from '../system/encoding.ts';
import { readBytes, relativeTo } from '../system/read-files.ts';
import { differs, remove, writeFile } from '../system/write-files.ts';
import { type Position, withBlock, withoutBlock } from './marked-blocks.ts';

export type StepLabel = Omit<Step, 'apply'>;

/** Writes a file, unless it already holds this. */
export function fileStep(
  absolute: string,
  content: string | Buffer,
  label: StepLabel = {},
  executable = false,
): Step[] {
  if (!differs(absolute, content, executable)) return [];
  return [{ ...label, apply: () => writeFile(absolute, content, { executable }) }];
}

/** Puts our marked block into someone else's file, in that file's encoding and line ends. */
export function blockStep(
  absolute: string,
  block: string,
  position: Position,
  label: StepLabel = {},
): Step[] {
  const edit = (text = '') =>
    withBlock(text, text.includes('\r\n') ? block.replaceAll('\n', '\r\n') : block, position);
  return fileStep(absolute, editBytes(label.target ?? absolute, readBytes(absolute), edit), label);
}

/** Takes our block out again, and the file with it if nothing else is there. */
export function unblockStep(absolute: string, position: Position, label: StepLabel = {}): Step[] {
  const bytes = readBytes(absolute);
  if (!bytes?.length) return [];
  if (withoutBlock(decode(absolute, bytes).text, position) === '')
    return [{ ...label, apply: () => remove(absolute) }];
  return fileStep(
    absolute,
    editBytes(absolute, bytes, (text = '') => withoutBlock(text, position)),
    label,
  );
}

/** A path as messages show it. */
export function shown(repo: Repo, absolute: string): string {
  return relativeTo(repo.root, absolute) ?? absolute;
}

export async function applySteps(steps: readonly Step[]): Promise<void> {
  for (const step of steps) await step.apply();
}

/** Several steps under one line of the report. */
export function labelled(target: string, change: string, steps: Step[]): Step[] {
  return steps.map((step, index) => (index === 0 ? { ...step, target, change } : step));
}

/** A last step that is needed only if there are others. */
export function andThen(steps: Step[], last: Step): Step[] {
  return steps.length > 0 ? [...steps, last] : [];
}

export function runBitStep(repo: Repo, absolute: string): Step[] {
  return fileStep(
    absolute,
    readBytes(absolute) ?? '',
    { target: shown(repo, absolute), change: 'made executable' },
    true,
  );
}

/** Sets one of the repository's own git settings. Undefined removes it. */
export async function configStep(
  repo: Repo,
  key: string,
  value: string | undefined,
  label: StepLabel = {},
): Promise<Step[]> {
  return (await readLocalConfig(repo, key)) === value
    ? []
    : [{ ...label, apply: () => writeLocalConfig(repo, key, value) }];
}
