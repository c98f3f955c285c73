import { lstatSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import husky from 'husky';
import findEarlier from '../../../hooks/earlier-folder.sh?raw';
import worktree from '../../../hooks/husky-worktree.sh?raw';
import type { Step } from '../../core/setup.ts';
import { readLocalConfig } from '../../git/config.ts';
import { shellQuote } from '../../system/command.ts';
import { UserError } from '../../system/errors.ts';
import { exists, insideRoot, isExecutable, listFolder } from '../../system/read-files.ts';
import { fill } from '../../system/text.ts';
import { remove, removeAndTidy } from '../../system/write-files.ts';
import { HOOKS, hookBlock } from '../shims.ts';
import {
  findScriptFault,
  planLineEnds,
  planLineEndsRemoval,
  scriptIncludes,
  scriptRemovalStep,
  scriptStep,
} from './hook-files.ts';
import {
  EARLIER_PATH,
  earlierFolder,
  GIT_HOOKS,
  planIncludeRemoval,
  planPathBackup,
  planPathRestore,
} from './hooks-path.ts';
import type { Host, InstallLocation } from './host.ts';

/** Hooks that a teammate's clone may have though this one does not: Gerrit's, a message template, git-lfs's. */
const COMMON_HOOKS = ['prepare-commit-msg', 'commit-msg', 'post-merge'];

/**
 * Our lines go in husky's committed hook files in `folder`, above the user's. Git runs the wrappers in its `_` folder,
 * which husky rewrites on every install: https://github.com/typicode/husky/blob/1213876d38faa6eafb4baa2700ce3eeb0f678608/index.js
 * `isNew` means that loghooks is bringing husky in, and so must keep the earlier hooks running.
 */
export function huskyHost(
  { repo }: InstallLocation,
  folder: string,
  hooksPath: string | undefined,
  isNew: boolean,
): Host {
  const isBeforeV9 = hooksPath === folder;
  const isV9 = hooksPath === `${folder}/_`;
  const fileOf = (name: string) => join(insideRoot(repo.root, folder), name);
  const wrapperOf = (name: string) => fileOf(isBeforeV9 ? name : `_/${name}`);
  const labelOf = (name: string) => ({ target: posix.join(folder, name), commit: true });
  const hasWrapper = (name: string) =>
    isExecutable(wrapperOf(name)) && scriptIncludes(wrapperOf(name), '/h"');
  const isActive = (name: string) => isBeforeV9 || (isV9 && exists(fileOf('_/h')) && hasWrapper(name));
  const callsEarlierHook = (name: string) => scriptIncludes(fileOf(name), 'loghooks_folder');
  const wasAddedByUs = HOOKS.some(callsEarlierHook);
  const runsEarlierHooks = isNew || wasAddedByUs;

  // `git lfs install --force` overwrites husky's wrapper. Once husky has restored it, our lines must do the upload.
  const uploadsLfs = () =>
    (!isBeforeV9 && scriptIncludes(wrapperOf('pre-push'), 'git lfs')) ||
    scriptIncludes(fileOf('pre-push'), 'loghooks_earlier');

  function planHook(name: string): Step[] {
    if (exists(fileOf(name)) && lstatSync(fileOf(name)).isSymbolicLink()) {
      const message = `${labelOf(name).target} is a symbolic link, and loghooks does not edit a file through a link.`;
      throw new UserError(message, 'Replace it with a file that calls the target, then try again.');
    }
    let preamble = '';
    let earlier: string | undefined;
    if (name === 'post-checkout' && !isBeforeV9) preamble += fill(worktree, { folder: shellQuote(folder) });
    if (runsEarlierHooks) {
      preamble += findEarlier;
      earlier = `"$loghooks_folder/${name}"`;
    } else if (name === 'pre-push' && uploadsLfs()) earlier = '/dev/null';
    return scriptStep(fileOf(name), hookBlock(name, { preamble, earlier }), labelOf(name), isBeforeV9);
  }

  return {
    name: 'husky',
    isShared: true,
    reliesOnPrepare: wasAddedByUs,
    probeCommands: (hook, args) => [[wrapperOf(hook), ...args]],
    findFault: (hook) =>
      isActive(hook) ? findScriptFault(fileOf(hook), isBeforeV9) : { kind: 'huskyInactive' },
    async planInstall() {
      const earlier = isNew && resolve(repo.root, await earlierFolder(repo));
      const needed: string[] = [...HOOKS];
      if (!isBeforeV9) needed.push('post-checkout');
      if (runsEarlierHooks) needed.push(...COMMON_HOOKS);
      if (earlier) needed.push(...GIT_HOOKS.filter((name) => isExecutable(join(earlier, name))));
      const names = GIT_HOOKS.filter((name) => needed.includes(name) || callsEarlierHook(name));
      const steps = [
        ...names.flatMap(planHook),
        ...planLineEnds(
          repo.root,
          folder,
          names.map((name) => `/${name}`),
        ),
      ];
      steps.push(...planIncludeRemoval(repo));
      if (runsEarlierHooks && !isV9) steps.push(...(await planPathBackup(repo)));
      const apply = () => runHusky(repo.root, folder);
      if (!HOOKS.every(isActive)) steps.push({ target: `${folder}/_`, change: 'set up by husky', apply });
      return steps;
    },
    async planUninstall() {
      const steps = GIT_HOOKS.flatMap((name) => scriptRemovalStep(fileOf(name), labelOf(name)));
      steps.push(...planLineEndsRemoval(repo.root, folder));
      const removed = steps.filter(({ effect }) => effect === 'removes').map(({ target }) => target);
      const files = listFolder(fileOf('')).filter(({ name }) => name !== '_');
      const isUsedByTeam = files.some(({ name }) => !removed.includes(labelOf(name).target));
      if (isUsedByTeam || (await readLocalConfig(repo, EARLIER_PATH)) === undefined) return steps;
      const apply = () => {
        remove(fileOf('_'));
        removeAndTidy(fileOf(''), repo.root);
      };
      const change = 'removed. Each other clone should then run: git config --unset core.hooksPath';
      return [...steps, ...(await planPathRestore(repo)), { target: `${folder}/`, change, apply }];
    },
  };
}

/** husky works only from the root, and reports a failure by returning its message. */
function runHusky(root: string, folder: string): void {
  const cwd = process.cwd();
  process.chdir(root);
  try {
    const failure = husky(folder);
    const remedy = process.env.HUSKY === '0' ? 'Run: unset HUSKY' : undefined;
    if (failure) throw new UserError(`husky did not set itself up: ${failure}.`, remedy);
  } finally {
    process.chdir(cwd);
  }
}
