import { join } from 'node:path';
import type { Repo } from '../../git/repo.ts';
import { HOOKS, type HookName } from '../shims.ts';
import { type Step, shown } from '../steps.ts';
import type { Host } from './host.ts';
import {
  clearKeptFolder,
  findSlotFault,
  linkSiblings,
  planSlot,
  planSlotRemoval,
  type Slot,
} from './slots.ts';

/** A folder of plain hook files that belongs to this repository. */
export function folderHost(repo: Repo, folder: string): Host {
  const slotOf = (hook: HookName): Slot => ({ hook, folder, name: hook });
  const andThen = (steps: Step[], apply: () => void) => (steps.length > 0 ? [...steps, { apply }] : []);
  return {
    name: shown(repo, folder),
    entry: (hook) => join(folder, hook),
    findFault: (hook) => findSlotFault(slotOf(hook)),
    planInstall: () =>
      andThen(
        HOOKS.flatMap((hook) => planSlot(repo, slotOf(hook), false)),
        () => linkSiblings(folder),
      ),
    planUninstall: () =>
      andThen(
        HOOKS.flatMap((hook) => planSlotRemoval(repo, slotOf(hook))),
        () => clearKeptFolder(folder),
      ),
  };
}
