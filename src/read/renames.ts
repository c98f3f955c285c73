import { cachePath, shallowVersion } from '../core/cache-folder.ts';
import type { Commit } from '../git/commits.ts';
import { type Rename, readRenames } from '../git/history.ts';
import { withoutFetching } from '../git/partial-clone.ts';
import { headSha } from '../git/refs.ts';
import type { Repo } from '../git/repo.ts';
import { gitLines } from '../git/run.ts';
import { packCache, readCache, saveCache } from '../system/cache-file.ts';
import { groupBy, isDefined, uniqueBy } from '../system/collections.ts';
import { withProgress } from '../system/terminal/progress.ts';

/** Finding renames means diffing the whole history, so what was found is cached under the git directory. */
interface Known {
  /** The commit up to which the history was walked. */
  walked: string | undefined;
  /** The commits whose recent history a hook has looked at, newest first. Each worktree and branch may have its own. */
  tips?: string[];
  renames: Rename[];
  /** Its `shallowVersion`. A deepened clone has history behind the commits that were walked. */
  shallow?: string;
}

const NOTHING_KNOWN: Known = { walked: undefined, renames: [] };
// A hook looks this far back.
const RECENT_COMMITS = 2000;
const MAX_TIPS = 20;

/** Every rename in HEAD's history. */
export async function allRenames(repo: Repo): Promise<Rename[]> {
  const known = load(repo);
  const head = await headSha(repo);
  if (!head || head === known.walked) return known.renames;
  const revs = known.walked ? [head, `^${known.walked}`] : [head];
  return save(repo, known, head, await withProgress('finding renames', () => readRenames(repo, revs)));
}

/**
 * For a hook, which cannot wait for a long walk: the renames known so far, and those of a new commit. With no commit,
 * those of the recent commits that no hook has looked at, such as a pull brings.
 */
export async function renamesSoFar(repo: Repo, commit?: Commit): Promise<Rename[]> {
  const known = load(repo);
  if (!commit || known === NOTHING_KNOWN) return addRecentRenames(repo, known);
  const removes = commit.changes.some(({ blob }) => !blob);
  if (!removes || !commit.changes.some(({ parentBlobs }) => parentBlobs.length === 0)) return known.renames;
  return save(repo, known, known.walked, await readRenames(repo, [commit.sha], ['--no-walk']));
}

async function addRecentRenames(repo: Repo, known: Known): Promise<Rename[]> {
  const { walked, tips = [] } = known;
  const seen = [walked, ...tips].filter(isDefined).map((sha) => `^${sha}`);
  const list = ['rev-list', '--ignore-missing', `--max-count=${RECENT_COMMITS}`, 'HEAD', ...seen, '--'];
  const shas = await withoutFetching(() => gitLines(repo, list));
  const head = shas?.[0];
  if (!head) return known.renames;
  const read = (...flags: string[]) =>
    withoutFetching(() => readRenames(repo, shas, ['--no-walk', ...flags]));
  // A partial clone lacks the old files, but a rename that changed nothing is found without them.
  const found = (await read()) ?? (await read('--find-renames=100%')) ?? [];
  return save(repo, { ...known, tips: [head, ...tips].slice(0, MAX_TIPS) }, walked, found);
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
  const known = readCache<Known>(cachePath(repo, 'renames'));
  return known && (known.shallow ?? '') === shallowVersion(repo) ? known : NOTHING_KNOWN;
}

function save(repo: Repo, known: Known, walked: string | undefined, found: Rename[]): Rename[] {
  const renames = uniqueBy([...known.renames, ...found], (rename) => rename.join('\0'));
  saveCache(
    packCache(cachePath(repo, 'renames'), [{ ...known, walked, renames, shallow: shallowVersion(repo) }]),
  );
  return renames;
}
