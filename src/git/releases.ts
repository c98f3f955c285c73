import { isDefined } from '../system/collections.ts';
import { gitLines, type Place } from './run.ts';

/** The tags in HEAD's history, newest first, and one for each tagged commit. */
export async function releaseTags(place: Place): Promise<string[]> {
  const log = ['log', '--no-show-signature', '--topo-order', '--ignore-missing'];
  const onlyTags = ['--simplify-by-decoration', '--decorate=short', '--decorate-refs=refs/tags/'];
  const lines = await gitLines(place, [...log, ...onlyTags, '--format=%D', 'HEAD', '--']);
  return lines.map((names) => /tag: ([^\s,]+)/.exec(names)?.[1]).filter(isDefined);
}

export function filesAt(place: Place, rev: string, folder: string): Promise<string[]> {
  return gitLines(place, ['--literal-pathspecs', 'ls-tree', '-r', '-z', '--name-only', rev, '--', folder]);
}

/** Whether a tag was made since the file was added. Undefined if no remote has the file yet. */
export async function isReleased(place: Place, path: string): Promise<boolean | undefined> {
  const args = ['--literal-pathspecs', 'rev-list', '--remotes', '--tags', '--', path];
  const added = (await gitLines(place, args)).at(-1);
  if (!added) return undefined;
  return (await gitLines(place, ['for-each-ref', '--count=1', '--contains', added, 'refs/tags'])).length > 0;
}
