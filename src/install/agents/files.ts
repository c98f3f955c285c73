import { statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../../system/errors.ts';
import { readText } from '../../system/read-files.ts';

/** Empty for a file that loghooks could not have written, such as a link that leads out of the repository. */
export function textOf(root: string, path: string): string {
  return attempt(() => readText(root, path)?.text) ?? '';
}

export function hasFolder(root: string, path: string): boolean {
  return attempt(() => statSync(join(root, path)).isDirectory()) === true;
}
