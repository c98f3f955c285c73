import { fieldPairs } from './commits.ts';
import { askGit, git, type Place, tryGit } from './run.ts';

/** A setting of this repository's own, not one that it inherits. */
export function readLocalConfig(place: Place, key: string): Promise<string | undefined> {
  return askGit(place, ['config', '--local', '--get', key]);
}

/** Undefined removes the setting. */
export async function writeLocalConfig(place: Place, key: string, value: string | undefined): Promise<void> {
  if (value === undefined) await tryGit(place, ['config', '--local', '--unset-all', key]);
  else await git(place, ['config', '--local', '--replace-all', key, value]);
}

/** Every value of a path setting with its scope, the one in force last. */
export async function readPathSetting(place: Place, key: string) {
  const { stdout } = await tryGit(place, ['config', '-z', '--show-scope', '--type=path', '--get-all', key]);
  return Array.from(fieldPairs(stdout.toString().split('\0')), ([scope, value]) => ({ scope, value }));
}

/** The user as `Name <email>`; undefined if git does not know. */
export async function userIdentity(place: Place): Promise<string | undefined> {
  return (await askGit(place, ['var', 'GIT_COMMITTER_IDENT']))?.replace(/ \d+ [+-]\d{4}$/, '');
}
