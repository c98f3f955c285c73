import { join } from 'node:path';
import { debug } from '../system/debug.ts';
import { UserError } from '../system/errors.ts';
import { listFolder } from '../system/read-files.ts';
import { runContext, withRunContext } from '../system/run-context.ts';
import { warn } from '../system/terminal/output.ts';
import { plural } from '../system/text.ts';
import { readBlobs } from './objects.ts';
import type { Repo } from './repo.ts';
import { asInput, askGit, gitLines, type RepoRoot, tryGit } from './run.ts';

/**
 * Those of these blobs that can be read without the network. What a partial clone lacks is fetched in one request, where
 * git would make one for each: https://git-scm.com/docs/partial-clone#_handling_missing_objects
 * A hook never waits for the network, and goes without them.
 */
export async function obtainBlobs(repo: Repo, ids: readonly string[]): Promise<Set<string>> {
  if (ids.length === 0 || !isPartialClone(repo)) return new Set(ids);
  const present = await findPresent(repo, ids);
  const missing = ids.filter((id) => !present.has(id));
  if (missing.length === 0 || process.env.LOGHOOKS_HOOK) return present;
  const setting = await askGit(repo, ['config', '--get-regexp', '^remote\\..*\\.promisor$', 'true']);
  const remote = /^remote\.(.+)\.promisor /.exec(setting ?? '')?.[1] ?? 'origin';
  const flags = [
    '--no-tags',
    '--no-write-fetch-head',
    '--recurse-submodules=no',
    '--filter=blob:none',
    '--stdin',
  ];
  const args = ['-c', 'fetch.negotiationAlgorithm=noop', 'fetch', ...flags, '--', remote];
  if ((await tryGit(repo, args, { input: asInput(missing) })).code === 0) return new Set(ids);
  warn(
    `${plural(missing.length, 'file')} that this partial clone lacks could not be fetched from ${remote}, so records may be missing.`,
  );
  return present;
}

function isPartialClone(repo: Repo): boolean {
  return listFolder(join(repo.commonDir, 'objects', 'pack')).some(({ name }) => name.endsWith('.promisor'));
}

/** With `--missing`, git does not fetch what it lacks. */
async function findPresent(repo: Repo, ids: readonly string[]): Promise<Set<string>> {
  const args = [
    'rev-list',
    '--objects',
    '--no-object-names',
    '--missing=allow-any',
    '--ignore-missing',
    '--stdin',
  ];
  return new Set(await gitLines(repo, args, { input: asInput(ids) }));
}

/** Runs optional work with git's downloads turned off: a partial clone would fetch each old file. Undefined if git fails. */
export async function withoutFetching<T>(work: () => Promise<T>): Promise<T | undefined> {
  const context = runContext();
  try {
    // https://git-scm.com/docs/git#Documentation/git.txt-codeGITNOLAZYFETCHcode
    return await withRunContext({ ...context, gitEnv: { ...context.gitEnv, GIT_NO_LAZY_FETCH: '1' } }, work);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    debug(`git's objects were not read: ${error.message}`);
    return undefined;
  }
}

/** A file as a revision has it. Undefined if it is not there, or if a partial clone would have to download it. */
export async function readWithoutFetching(
  repo: RepoRoot,
  rev: string,
  path: string,
): Promise<Buffer | undefined> {
  const name = `${rev}:${path}`;
  return (await withoutFetching(() => readBlobs(repo, [name])))?.get(name)?.bytes;
}
