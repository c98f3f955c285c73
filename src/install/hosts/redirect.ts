import { join, resolve } from 'node:path';
import { statePath } from '../../git/repo.ts';
import { shellQuote } from '../../system/command.ts';
import { exists } from '../../system/read-files.ts';
import { remove } from '../../system/write-files.ts';
import { hookBlock, isOurHook } from '../shims.ts';
import { configStep, labelled, shown } from '../steps.ts';
import { earlierFolder, GIT_HOOKS, HOOKS_PATH, planRemembering, planRestoring } from './hooks-path.ts';
import type { Host, Site } from './host.ts';
import { findScriptFault, scriptStep } from './slots.ts';

// These fire so often, or change so much by existing, that they are passed on only if the user has them.
const RARE_HOOKS = [
  'reference-transaction',
  'post-index-change',
  'push-to-checkout',
  'sendemail-validate',
  'pre-receive',
  'update',
  'post-receive',
  'post-update',
];

/**
 * For a hooks folder that other repositories share, which is never written to. This repository alone is
 * pointed at a folder of ours, whose hooks pass every call on.
 */
export async function redirectHost({ repo, packageDir }: Site, current: string | undefined): Promise<Host> {
  const folder = statePath(repo, 'hooks');
  const shared = (await earlierFolder(repo)) ?? join(repo.commonDir, 'hooks');
  const names = [...GIT_HOOKS, ...RARE_HOOKS.filter((name) => exists(resolve(repo.root, shared, name)))];
  const blockOf = (name: string) =>
    hookBlock(name, {
      earlier: shellQuote(`${shared}/${name}`),
      ...(isOurHook(name) ? { embedFor: packageDir } : {}),
    });
  return {
    name: `${shown(repo, folder)}, along with those in ${shared}`,
    probes: (hook, args) => [[join(folder, hook), ...args]],
    findFault: (hook) =>
      current === folder
        ? findScriptFault(join(folder, hook))
        : `is not in ${current ?? shared}, where git looks`,
    planInstall: async () => [
      ...labelled(
        `${shown(repo, folder)}/`,
        `our hooks, which also run those in ${shared}`,
        names.flatMap((name) => scriptStep(join(folder, name), blockOf(name), {}, true)),
      ),
      ...(await planRemembering(repo)),
      ...(await configStep(repo, HOOKS_PATH, folder, {
        target: HOOKS_PATH,
        change: 'points there, in this repository only',
      })),
    ],
    planUninstall: async () => [
      ...(await planRestoring(repo)),
      ...(exists(folder) ? [{ apply: () => remove(folder) }] : []),
    ],
  };
}
