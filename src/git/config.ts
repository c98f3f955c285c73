import { fieldPairs } from './commits.ts';
import { askGit, git, type RepoRoot, tryGit } from './run.ts';

/** A setting of this repository's own, not one that it inherits. */
export function readLocalConfig(repo: RepoRoot, key: string): Promise<string | undefined> {
  return askGit(repo, ['config', '--local', '--get', key]);
}

/** Undefined removes the setting. */
export async function writeLocalConfig(
  repo: RepoRoot,
  key: string,
  value: string | undefined,
): Promise<void> {
  if (value === undefined) await tryGit(repo, ['config', '--local', '--unset-all', key]);
  else await git(repo, ['config', '--local', '--replace-all', key, value]);
}

/** Every value of a path setting with its scope, the one in force last. */
export async function readPathSetting(repo: RepoRoot, key: string) {
  const { stdout } = await tryGit(repo, ['config', '-z', '--show-scope', '--type=path', '--get-all', key]);
  return Array.from(fieldPairs(stdout.toString().split('\0')), ([scope, value]) => ({ scope, value }));
}

/** The user as `Name <email>`; undefined if git does not know. */
export async function userIdentity(repo: RepoRoot): Promise<string | undefined> {
  return (await askGit(repo, ['var', 'GIT_COMMITTER_IDENT']))?.replace(/ \d+ [+-]\d{4}$/, '');
}
