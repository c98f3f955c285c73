import { join } from 'node:path';
import { listFolder } from '../system/read-files.ts';
import { warn } from '../system/terminal/output.ts';
import { plural } from '../system/text.ts';
import type { Repo } from './repo.ts';
import { asInput, askGit, gitLines, tryGit } from './run.ts';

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
