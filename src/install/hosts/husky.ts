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
import { EARLIER_PATH, earlierFolder, GIT_HOOKS, planRemembering, planRestoring } from './hooks-path.ts';
import type { Host, Site } from './host.ts';
import { findScriptFault, isOurs, readScript, scriptStep, unscriptStep } from './slots.ts';

export interface HuskyOptions {
  /** As a path from the root, such as `.husky`. */
  folder: string;
  /** The `core.hooksPath` in force. */
  current: string | undefined;
  /** It is loghooks that brings husky in, and so must keep the earlier hooks running. */
  isNew: boolean;
}

/** Hooks that a teammate's clone may have though this one does not: Gerrit's, a message template, git-lfs's. */
const COMMON_HOOKS = ['prepare-commit-msg', 'commit-msg', 'post-merge'];

/** Our lines go in husky's committed hook files, above the user's. Its `_` folder is generated, and never ours. */
export function huskyHost({ repo }: Site, { folder, current, isNew }: HuskyOptions): Host {
  // Before version 9, git ran the files in the folder itself.
  const isOld = current === folder;
  const fileOf = (name: string) => join(insideRoot(repo.root, folder), name);
  const entryOf = (name: string) => (isOld ? fileOf(name) : fileOf(`_/${name}`));
  const holds = (path: string, text: string) => readScript(path)?.includes(text) ?? false;
  const isActive = (name: string) =>
    isOld ||
    (current === `${folder}/_` &&
      exists(fileOf('_/h')) &&
      isExecutable(entryOf(name)) &&
      holds(entryOf(name), '/h"'));
  const carries = (name: string) => holds(fileOf(name), 'loghooks_folder');
  // `git lfs install --force` overwrites husky's entry. Once husky has it back, the upload falls to our lines.
  const uploads = (name: string) =>
    name === 'pre-push' &&
    ((!isOld && holds(entryOf(name), 'git lfs')) || holds(fileOf(name), 'loghooks_earlier'));
  const isOurDoing = isNew || HOOKS.some(carries);
  const label = (name: string) => ({ target: posix.join(folder, name), commit: true });

  const planHook = (name: string, carry: boolean): Step[] => {
    if (exists(fileOf(name)) && lstatSync(fileOf(name)).isSymbolicLink()) {
      throw new UserError(
        `${label(name).target} is a symbolic link, and its target is not ours to edit.`,
        'Replace it with a file that calls the target, then try again.',
      );
    }
    const preamble =
      (name === 'post-checkout' && !isOld ? fill(worktree, { folder: shellQuote(folder) }) : '') +
      (carry ? findEarlier : '');
    const earlier = carry ? `"$loghooks_folder/${name}"` : uploads(name) ? '/dev/null' : undefined;
    return scriptStep(fileOf(name), hookBlock(name, { preamble, earlier }), label(name), isOld);
  };

  return {
    name: 'husky',
    isShared: true,
    reliesOnPrepare: HOOKS.some(carries),
    probes: (hook, args) => [[entryOf(hook), ...args]],
    findFault: (hook) =>
      isActive(hook)
        ? findScriptFault(fileOf(hook), isOld)
        : "does not run, as husky's own files are missing or replaced in this work tree",
    async planInstall() {
      const earlier = isNew
        ? resolve(repo.root, (await earlierFolder(repo)) ?? join(repo.commonDir, 'hooks'))
        : undefined;
      const own: string[] = [
        ...HOOKS,
        ...(isOld ? [] : ['post-checkout']),
        ...(isOurDoing ? COMMON_HOOKS : []),
      ];
      const names = GIT_HOOKS.filter(
        (name) => own.includes(name) || carries(name) || (earlier && isExecutable(join(earlier, name))),
      );
      const run = {
        target: `${folder}/_`,
        change: 'set up by husky',
        apply: () => runHusky(repo.root, folder),
      };
      const isTakingOver = isOurDoing && current !== `${folder}/_`;
      return [
        ...names.flatMap((name) => planHook(name, isOurDoing)),
        ...(isTakingOver ? await planRemembering(repo) : []),
        ...(HOOKS.every(isActive) ? [] : [run]),
      ];
    },
    async planUninstall() {
      const steps = GIT_HOOKS.flatMap((name) => unscriptStep(fileOf(name), label(name)));
      const goes = (name: string) =>
        name === '_' ||
        (isOurs(fileOf(name)) &&
          steps.some(({ target, effect }) => target === label(name).target && effect === 'removes'));
      // husky stays if the team has come to use it.
      if (
        !listFolder(fileOf('')).every(({ name }) => goes(name)) ||
        (await readLocalConfig(repo, EARLIER_PATH)) === undefined
      )
        return steps;
      const tidy = () => {
        remove(fileOf('_'));
        removeAndTidy(fileOf(''), repo.root);
      };
      const change = 'removed. Each other clone should then run: git config --unset core.hooksPath';
      return [...steps, ...(await planRestoring(repo)), { target: `${folder}/`, change, apply: tidy }];
    },
  };
}

/** husky works only from the root, and reports trouble by what it returns, with a clean exit. */
function runHusky(root: string, folder: string): void {
  const cwd = process.cwd();
  process.chdir(root);
  try {
    const trouble = husky(folder);
    if (trouble)
      throw new UserError(
        `husky did not set itself up: ${trouble}.`,
        process.env.HUSKY === '0' ? 'Run: unset HUSKY' : undefined,
      );
  } finally {
    process.chdir(cwd);
  }
}
