import { join } from 'node:path';
import type { Step } from '../../core/setup.ts';
import { readLocalConfig, readPathSetting } from '../../git/config.ts';
import type { Repo } from '../../git/repo.ts';
import { statePath } from '../../git/repo.ts';
import { git, tryGit } from '../../git/run.ts';
import { exists } from '../../system/read-files.ts';
import { remove } from '../../system/write-files.ts';
import type { StepLabel } from '../steps.ts';
import { configStep, fileStep } from '../steps.ts';

// https://git-scm.com/docs/git-config#Documentation/git-config.txt-corehooksPath
export const HOOKS_PATH = 'core.hooksPath';
/** Set while loghooks has taken `core.hooksPath` over: the repository's own value before, or `-` if it had none. */
export const EARLIER_PATH = 'loghooks.earlierHooksPath';

/** The hooks git knows on the client side. */
export const GIT_HOOKS = [
  'applypatch-msg',
  'pre-applypatch',
  'post-applypatch',
  'pre-commit',
  'pre-merge-commit',
  'prepare-commit-msg',
  'commit-msg',
  'post-commit',
  'pre-rebase',
  'post-checkout',
  'post-merge',
  'pre-push',
  'pre-auto-gc',
  'post-rewrite',
];

/** The values of `core.hooksPath` in git's config files, the one in force last. One from `git -c` or the environment lasts only for this shell. */
export async function readStoredHooksPaths(repo: Repo) {
  return (await readPathSetting(repo, HOOKS_PATH)).filter(({ scope }) => scope !== 'command');
}

/** Notes the repository's own `core.hooksPath`, once, ahead of a step that replaces it. */
export async function planPathBackup(repo: Repo): Promise<Step[]> {
  if ((await readLocalConfig(repo, EARLIER_PATH)) !== undefined) return [];
  return configStep(repo, EARLIER_PATH, (await readLocalConfig(repo, HOOKS_PATH)) ?? '-');
}

export async function planPathRestore(repo: Repo): Promise<Step[]> {
  const earlier = await readLocalConfig(repo, EARLIER_PATH);
  if (earlier === undefined) return [];
  const label = { target: HOOKS_PATH, change: 'as it was before' };
  return [
    ...(await configStep(repo, HOOKS_PATH, earlier === '-' ? undefined : earlier, label)),
    ...(await configStep(repo, EARLIER_PATH, undefined)),
  ];
}

/** The folder that git would run hooks from if loghooks had not changed `core.hooksPath`. */
export async function earlierFolder(repo: Repo): Promise<string> {
  const [saved] = await readPathSetting(repo, EARLIER_PATH);
  const all = await readStoredHooksPaths(repo);
  let setting = saved ?? all.at(-1);
  if (saved?.value === '-') setting = all.findLast(({ scope }) => scope !== 'local');
  return setting?.value ?? join(repo.commonDir, 'hooks');
}

const INCLUDED_FILE = 'hooks-path.gitconfig';

/** Sets `core.hooksPath` in a file that the repository's config includes, where `git config --local` does not show it. */
export function planInclude(repo: Repo, folder: string, label: StepLabel): Step[] {
  const text = `[core]\n\thooksPath = "${folder.replace(/["\\]/g, '\\$&')}"\n`;
  const apply = async () => {
    await git(repo, [
      'config',
      '--local',
      '--replace-all',
      'include.path',
      `loghooks/${INCLUDED_FILE}`,
      INCLUDED_FILE,
    ]);
  };
  const steps = fileStep(statePath(repo, INCLUDED_FILE), text, label);
  return steps.length > 0 ? [{ apply }, ...steps] : [];
}

export function planIncludeRemoval(repo: Repo): Step[] {
  if (!exists(statePath(repo, INCLUDED_FILE))) return [];
  const apply = async () => {
    await tryGit(repo, ['config', '--local', '--unset-all', 'include.path', INCLUDED_FILE]);
    remove(statePath(repo, INCLUDED_FILE));
  };
  return [{ apply }];
}
