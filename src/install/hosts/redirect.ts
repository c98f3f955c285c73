import { join, resolve } from 'node:path';
import { statePath } from '../../git/repo.ts';
import { shellQuote } from '../../system/command.ts';
import { exists } from '../../system/read-files.ts';
import { remove } from '../../system/write-files.ts';
import { hookBlock } from '../shims.ts';
import { configStep, displayPath, labelled } from '../steps.ts';
import { findScriptFault, scriptStep } from './hook-files.ts';
import { earlierFolder, GIT_HOOKS, HOOKS_PATH, planPathBackup, planPathRestore } from './hooks-path.ts';
import type { Host, InstallLocation } from './host.ts';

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
export async function redirectHost(location: InstallLocation, hooksPath: string | undefined): Promise<Host> {
  const { repo, packageDir } = location;
  const folder = statePath(repo, 'hooks');
  const shared = await earlierFolder(repo);
  const names = [...GIT_HOOKS, ...RARE_HOOKS.filter((name) => exists(resolve(repo.root, shared, name)))];
  const planHook = (name: string) => {
    const block = hookBlock(name, { earlier: shellQuote(`${shared}/${name}`), embedFor: packageDir });
    return scriptStep(join(folder, name), block, {}, true);
  };
  return {
    name: `${displayPath(repo, folder)}, along with those in ${shared}`,
    probeCommands: (hook, args) => [[join(folder, hook), ...args]],
    findFault(hook) {
      if (hooksPath !== folder) return { kind: 'notInHooksPath', detail: hooksPath ?? shared };
      return findScriptFault(join(folder, hook));
    },
    async planInstall() {
      const change = `our hooks, which also run those in ${shared}`;
      const label = { target: HOOKS_PATH, change: 'points there, in this repository only' };
      return [
        ...labelled(`${displayPath(repo, folder)}/`, change, names.flatMap(planHook)),
        ...(await planPathBackup(repo)),
        ...(await configStep(repo, HOOKS_PATH, folder, label)),
      ];
    },
    async planUninstall() {
      const steps = await planPathRestore(repo);
      if (exists(folder)) steps.push({ apply: () => remove(folder) });
      return steps;
    },
  };
}
