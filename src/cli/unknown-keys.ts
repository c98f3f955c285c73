import { runContext } from '../system/run-context.ts';
import { BRAND, warn } from '../system/terminal/output.ts';

/** The writing commands that a hook suggests. Someone on an older release needs them to get past a block. */
const SUGGESTED_BY_HOOKS = [
  'draft',
  'skip',
  'relink',
  'fold',
  'dl add',
  'dl collect',
  'dl guard',
  'dl renumber',
  'dl restore',
  'dl supersede',
];

/** For one of those commands, makes the config's unknown keys one warning. Any other command refuses them. */
export function allowUnknownKeysIn(command: string): void {
  if (!SUGGESTED_BY_HOOKS.includes(command)) return;
  let hasWarned = false;
  runContext().onUnknownKeys = (warning) => {
    if (!hasWarned) warn(`${BRAND}: ${warning}`);
    hasWarned = true;
  };
}
