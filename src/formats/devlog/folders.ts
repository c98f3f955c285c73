import * as v from 'valibot';
import { folder } from '../../core/config/schema.ts';
import { isWithin } from '../../system/paths.ts';
import { DEVLOG_ROOT } from './parse.ts';

/** Every Markdown file in the folder counts as part of the log, so it must be the log's alone. */
export const devlogFolder = v.pipe(
  folder,
  v.check(
    (path) => !['', 'docs', '.loghooks'].includes(path) && !isWithin(path, '.loghooks/waivers'),
    'It must be a folder for the devlog alone, such as "devlog".',
  ),
  v.check(
    (path) => !/(?:^|\/)(?:\.git|node_modules)(?:\/|$)/i.test(path),
    'It must be a folder that git can track.',
  ),
);

/** Where entries are read from. New ones go to the first; those left in the default folder still count. */
export function devlogRoots(dir: string): string[] {
  return dir === DEVLOG_ROOT ? [dir] : [dir, DEVLOG_ROOT];
}

/** The one of these folders that holds a file. */
export function rootOf(roots: readonly string[], path: string): string | undefined {
  return roots.find((root) => path !== root && isWithin(path, root));
}
