import { join, resolve } from 'node:path';
import { readPathSetting } from '../git/config.ts';
import type { Repo } from '../git/repo.ts';
import { command } from '../system/command.ts';
import { detectHosts } from './hosts/detect.ts';
import { HOOKS_PATH } from './hosts/hooks-path.ts';
import { SIMPLE_GIT_HOOKS } from './hosts/simple-git-hooks-config.ts';
import { locateInstall } from './package-json.ts';

/** Why git runs none of our hooks in this shell, whatever is installed. */
export interface HooksOff {
  /** A sentence. */
  cause: string;
  /** The variable to unset, where the user has set one. An agent that turns hooks off does so on purpose. */
  variable?: string;
}

export async function findHooksOff(repo: Repo): Promise<HooksOff | undefined> {
  const settings = await readPathSetting(repo, HOOKS_PATH);
  const [inForce, stored] = [settings.at(-1), settings.findLast(({ scope }) => scope !== 'command')];
  const folderOf = (setting: typeof stored) =>
    resolve(repo.root, setting?.value ?? join(repo.commonDir, 'hooks'));
  if (folderOf(inForce) !== folderOf(stored))
    return { cause: `The environment sets ${HOOKS_PATH}, which turns git's hooks off in this shell.` };
  const off = ['LOGHOOKS', 'HUSKY', 'LEFTHOOK'].filter((name) => process.env[name] === '0');
  const isSkipped = process.env.SKIP_SIMPLE_GIT_HOOKS === '1';
  if (off.length === 0 && !isSkipped) return undefined;
  const { host } = await detectHosts(await locateInstall(repo));
  if (isSkipped && host.name === SIMPLE_GIT_HOOKS)
    return {
      cause: 'SKIP_SIMPLE_GIT_HOOKS=1 turns the hooks off in this shell.',
      variable: 'SKIP_SIMPLE_GIT_HOOKS',
    };
  const variable = off.find((name) => name === 'LOGHOOKS' || name === host.name.toUpperCase());
  return variable ? { cause: `${variable}=0 turns the hooks off in this shell.`, variable } : undefined;
}

/** What `status` says of that. */
export async function describeHooksOff(repo: Repo): Promise<string | undefined> {
  const off = await findHooksOff(repo);
  return off && `${off.cause} Nothing checks a push from here, so run this first: ${command('check')}`;
}
