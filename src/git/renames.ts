import { chunk, must } from '../system/collections.ts';
import { asInput, gitLines, type Place } from './run.ts';

export type Rename = [from: string, to: string];

/** The renames in a walk of the history, oldest first. */
export async function readRenames(
  place: Place,
  revs: readonly string[],
  flags: readonly string[] = [],
): Promise<Rename[]> {
  const log = ['log', '-z', '--no-show-signature', '--no-color', '--format=', '--reverse'];
  const onlyRenames = ['--find-renames', '--diff-filter=R', '--name-status'];
  const args = [...log, ...onlyRenames, '--ignore-missing', '--stdin', ...flags];
  const fields = await gitLines(place, args, { input: asInput(revs) });
  return chunk(fields, 3).map(([, from, to]) => [must(from), must(to)]);
}
