import type { Commit } from '../git/commits.ts';
import { headSha } from '../git/refs.ts';
import { type Rename, readRenames } from '../git/renames.ts';
import { type Repo, statePath } from '../git/repo.ts';
import { groupBy, isObject } from '../system/collections.ts';
import { readCache } from '../system/read-files.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { writeFile } from '../system/write-files.ts';

/** Finding renames means diffing the whole history, so what was found is cached under the git directory. */
interface Known {
  /** The commit up to which the history was walked. */
  walked: string | undefined;
  renames: Rename[];
}

/** Every rename in HEAD's history. */
export async function allRenames(repo: Repo): Promise<Rename[]> {
  const known = load(repo);
  const head = await headSha(repo);
  if (!head || head === known.walked) return known.renames;
  const revs = known.walked ? [head, `^${known.walked}`] : [head];
  return save(repo, known, head, await withProgress('finding renames', () => readRenames(repo, revs)));
}

/** For a hook, which cannot wait for a walk: the renames known so far, and those of a new commit. */
export async function renamesSoFar(repo: Repo, commit?: Commit): Promise<Rename[]> {
  const known = load(repo);
  const mayRename =
    commit?.changes.some(({ blob }) => !blob) &&
    commit.changes.some(({ parentBlobs }) => parentBlobs.length === 0);
  return commit && mayRename
    ? save(repo, known, known.walked, await readRenames(repo, [commit.sha], ['--no-walk']))
    : known.renames;
}

/** Returns the other names of a path: its earlier ones, or with `forward` its later ones, nearest first. */
export function nameFollower(
  renames: readonly Rename[],
  direction: 'back' | 'forward',
): (path: string) => string[] {
  const [from, to] = direction === 'forward' ? ([0, 1] as const) : ([1, 0] as const);
  const steps = groupBy(renames, (rename) => rename[from]);
  return (path) => {
    const names = new Set([path]);
    for (const name of names) for (const rename of steps.get(name) ?? []) names.add(rename[to]);
    return [...names].slice(1);
  };
}

function load(repo: Repo): Known {
  const cache = readCache(statePath(repo, 'cache', 'renames.json'));
  if (!isObject(cache) || !Array.isArray(cache.renames)) return { walked: undefined, renames: [] };
  return {
    walked: typeof cache.walked === 'string' ? cache.walked : undefined,
    renames: cache.renames as Rename[],
  };
}

async function save(
  repo: Repo,
  known: Known,
  walked: string | undefined,
  found: Rename[],
): Promise<Rename[]> {
  const renames = [
    ...new Map([...known.renames, ...found].map((rename) => [rename.join('\0'), rename])).values(),
  ];
  // A repository that cannot be written to only costs the next run some time.
  await writeFile(statePath(repo, 'cache', 'renames.json'), JSON.stringify({ walked, renames })).catch(
    () => undefined,
  );
  return renames;
}
