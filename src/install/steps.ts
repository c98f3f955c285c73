import { join } from 'node:path';
import type { Step } from '../core/setup.ts';
import { readLocalConfig, writeLocalConfig } from '../git/config.ts';
import type { Repo } from '../git/repo.ts';
import { decode, editBytes } from '../system/encoding.ts';
import { insideRoot, readBytes, relativeTo } from '../system/read-files.ts';
import { differs, remove, removeAndTidy, writeFile } from '../system/write-files.ts';
import { type Position, withBlock, withoutBlock } from './marked-blocks.ts';

export type StepLabel = Omit<Step, 'apply'>;

export interface Plan {
  steps: Step[];
  /** What to tell the user besides the steps. */
  notes: string[];
}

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

/** Writes a file in the work tree that should be committed. */
export function trackedFileStep(
  root: string,
  path: string,
  content: string | Buffer,
  change: string,
): Step[] {
  return fileStep(insideRoot(root, path), content, trackedLabel(path, change));
}

/** Edits the text of such a file, in its own encoding. */
export function trackedEditStep(
  root: string,
  path: string,
  change: string,
  edit: (text: string) => string,
): Step[] {
  const bytes = editBytes(path, readBytes(insideRoot(root, path)), (text = '') => edit(text));
  return trackedFileStep(root, path, bytes, change);
}

export function trackedFileRemoval(root: string, path: string): Step {
  return { ...trackedLabel(path, 'removed'), apply: () => removeAndTidy(join(root, path), root) };
}

export function trackedLabel(target: string, change: string): StepLabel {
  return { target, change, commit: true };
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
export function blockRemovalStep(absolute: string, position: Position, label: StepLabel = {}): Step[] {
  const bytes = readBytes(absolute);
  if (!bytes?.length) return [];
  const edit = (text = '') => withoutBlock(text, position);
  if (edit(decode(absolute, bytes).text) === '') return [{ ...label, apply: () => remove(absolute) }];
  return fileStep(absolute, editBytes(absolute, bytes, edit), label);
}

/** A path from the root, or an absolute one if it is outside the work tree. */
export function displayPath(repo: Repo, absolute: string): string {
  return relativeTo(repo.root, absolute) ?? absolute;
}

export async function applySteps(steps: readonly Step[]): Promise<void> {
  for (const step of steps) await step.apply();
}

/** Several steps under one line of the report. */
export function labelled(target: string, change: string, steps: Step[]): Step[] {
  return steps.map((step, index) => (index === 0 ? { ...step, target, change } : step));
}

/** Sets one of the repository's own git settings. Undefined removes it. */
export async function configStep(
  repo: Repo,
  key: string,
  value: string | undefined,
  label: StepLabel = {},
): Promise<Step[]> {
  if ((await readLocalConfig(repo, key)) === value) return [];
  return [{ ...label, apply: () => writeLocalConfig(repo, key, value) }];
}
