import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Step } from '../../core/setup.ts';
import { readLocalConfig } from '../../git/config.ts';
import { statePath } from '../../git/repo.ts';
import { shellQuote } from '../../system/command.ts';
import { exists, withSlashes } from '../../system/read-files.ts';
import { remove } from '../../system/write-files.ts';
import { hookBlock } from '../shims.ts';
import { configStep, displayPath, labelled } from '../steps.ts';
import { findScriptFault, scriptStep } from './hook-files.ts';
import {
  EARLIER_PATH,
  earlierFolder,
  GIT_HOOKS,
  HOOKS_PATH,
  planInclude,
  planIncludeRemoval,
  planPathBackup,
  planPathRestore,
} from './hooks-path.ts';
import type { Host, InstallLocation } from './host.ts';
import { findSimpleGitHooks } from './simple-git-hooks-config.ts';
import { chooseHooksFolder, isOurHooksFolder, planHooksFolderRemoval, planOwnerNote } from './user-folder.ts';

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
  const folder = chooseHooksFolder(repo, hooksPath);
  // Release 0.1.0 kept the hooks under the git directory. They work there, and an install moves them.
  const inClone = withSlashes(statePath(repo, 'hooks'));
  const current = exists(inClone) && !exists(folder) ? inClone : folder;
  const shared = await earlierFolder(repo);
  const sharedWord =
    shared === join(repo.commonDir, 'hooks')
      ? '"$(git rev-parse --git-common-dir)"/hooks'
      : shellQuote(withSlashes(shared));
  const names = [...GIT_HOOKS, ...RARE_HOOKS.filter((name) => exists(resolve(repo.root, shared, name)))];
  const planHook = (name: string) => {
    const block = hookBlock(name, { earlier: `${sharedWord}/${name}`, embedFor: packageDir });
    return scriptStep(join(current, name), block, {}, true);
  };

  async function planSetting(): Promise<Step[]> {
    const label = { target: HOOKS_PATH, change: 'points to that folder, in this repository only' };
    // simple-git-hooks overwrites and deletes the hooks in the folder that `git config --local` names.
    if (!(await findSimpleGitHooks(location, folder)))
      return [...planIncludeRemoval(repo), ...(await configStep(repo, HOOKS_PATH, folder, label))];
    const isVisible = isOurHooksFolder(await readLocalConfig(repo, HOOKS_PATH));
    const earlier = await readLocalConfig(repo, EARLIER_PATH);
    const hiding = isVisible
      ? await configStep(repo, HOOKS_PATH, earlier === '-' ? undefined : earlier, label)
      : [];
    return [...planInclude(repo, folder, label), ...hiding];
  }

  return {
    name: `${displayPath(repo, folder)}, along with those in ${shared}`,
    probeCommands: (hook, args) => [[join(current, hook), ...args]],
    findFault(hook) {
      if (hooksPath !== current) return { kind: 'notInHooksPath', detail: hooksPath ?? shared };
      return findScriptFault(join(current, hook));
    },
    async planInstall() {
      const steps = names.flatMap(planHook);
      if (current !== folder) steps.push({ apply: () => cpSync(current, folder, { recursive: true }) });
      return [
        ...labelled(
          `${displayPath(repo, folder)}/`,
          `loghooks' hooks, which also run those in ${shared}`,
          steps,
        ),
        ...(await planOwnerNote(repo, folder)),
        ...(await planPathBackup(repo)),
        ...(await planSetting()),
        ...(current === folder ? [] : [{ apply: () => remove(current) }]),
      ];
    },
    async planUninstall() {
      return [
        ...planIncludeRemoval(repo),
        ...(await planPathRestore(repo)),
        ...(await planHooksFolderRemoval(repo, folder)),
      ];
    },
  };
}
