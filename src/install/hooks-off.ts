import { join, resolve } from 'node:path';
import { readPathSetting } from '../git/config.ts';
import type { Repo } from '../git/repo.ts';
import { command } from '../system/command.ts';
import { detectHosts } from './hosts/detect.ts';
import { HOOKS_PATH } from './hosts/hooks-path.ts';
import { SIMPLE_GIT_HOOKS } from './hosts/simple-git-hooks-config.ts';
import { locateInstall } from './package-json.ts';

/** The variables that turn the hooks off: loghooks' own, and those that count only under one hook manager. */
export const OFF_SWITCHES: { variable: string; off: string; on: string; host?: string }[] = [
  { variable: 'SKIP_SIMPLE_GIT_HOOKS', off: '1', on: '0', host: SIMPLE_GIT_HOOKS },
  { variable: 'LOGHOOKS', off: '0', on: '1' },
  { variable: 'HUSKY', off: '0', on: '1', host: 'husky' },
  { variable: 'LEFTHOOK', off: '0', on: '1', host: 'lefthook' },
];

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
  const set = OFF_SWITCHES.filter(({ variable, off }) => process.env[variable] === off);
  if (set.length === 0) return undefined;
  const { host } = await detectHosts(await locateInstall(repo));
  const found = set.find((each) => each.host === undefined || each.host === host.name);
  return (
    found && {
      cause: `${found.variable}=${found.off} turns the hooks off in this shell.`,
      variable: found.variable,
    }
  );
}

/** What `status` says of that. */
export async function describeHooksOff(repo: Repo): Promise<string | undefined> {
  const off = await findHooksOff(repo);
  return off && `${off.cause} Nothing checks a push from here, so run this first: ${command('check')}`;
}
