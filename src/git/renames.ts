import { asInput, gitLines, type Place } from './run.ts';

export type Rename = [from: string, to: string];

/** The renames in a walk of the history, oldest first. */
export async function readRenames(
  place: Place,
  revs: readonly string[],
  flags: readonly string[] = [],
): Promise<Rename[]> {
  const diff = [
    '--find-renames',
    '--diff-filter=R',
    '--name-status',
    '--format=',
    '-z',
    '--no-show-signature',
    '--no-color',
  ];
  const tokens = await gitLines(
    place,
    ['log', ...diff, '--reverse', '--ignore-missing', '--stdin', ...flags],
    { input: asInput(revs) },
  );
  const renames: Rename[] = [];
  for (let at = 0; at + 2 < tokens.length; at += 3)
    renames.push([tokens[at + 1] ?? '', tokens[at + 2] ?? '']);
  return renames;
}
