import { UserError } from '../system/errors.ts';
import { readCommits, shasOf, unknownRevision } from './commits.ts';
import { askGit, type Place, tryGit } from './run.ts';

/** The commits that last changed these lines. A line that is not committed has none. */
export async function blameLines(place: Place, path: string, first: number, last: number): Promise<string[]> {
  const blame = (...flags: string[]) =>
    tryGit(place, ['blame', '--porcelain', '-w', '-M', '-C', ...flags, `-L${first},${last}`, '--', path]);
  let result = await blame();
  // A global `blame.ignoreRevsFile` stops blame in every repository that lacks the file.
  if (result.code !== 0) result = await blame('--no-ignore-revs-file');
  if (result.code !== 0) {
    const reason = result.stderr.replace(/^fatal: /, '').trim();
    throw new UserError(`${path}:${first}: ${reason}.`, 'Name a line of a committed file.');
  }
  // An uncommitted line has a SHA of zeros. The format: https://git-scm.com/docs/git-blame#_the_porcelain_format
  const shas = result.stdout.toString().match(/^[0-9a-f]{40,64}(?= \d)/gm) ?? [];
  return [...new Set(shas)].filter((sha) => /[^0]/.test(sha));
}

/** Every commit that changed these lines of the committed file, newest first. */
export async function lineHistory(
  place: Place,
  path: string,
  first: number,
  last: number,
): Promise<string[]> {
  const args = ['log', '--no-show-signature', '--no-color', '--format=%H', `-L${first},${last}:${path}`];
  const output = await askGit(place, args);
  return output?.match(/^[0-9a-f]{40,64}$/gm) ?? [];
}

/** Every commit that changed a file or folder, newest first. A file is followed across renames. */
export async function pathHistory(place: Place, path: string, isFolder: boolean): Promise<string[]> {
  const flags = isFolder ? ['--no-merges'] : ['--no-merges', '--follow'];
  const commits = await readCommits(place, { revs: ['HEAD'], flags, paths: [path || '.'], changes: false });
  return shasOf(commits);
}

/** The paths that `git diff <range>` would show. A renamed file counts under both names. */
export async function changedPaths(place: Place, range: string): Promise<string[]> {
  const args = ['diff', '--name-only', '-z', '--no-renames', '--end-of-options', range, '--'];
  const result = await tryGit(place, args);
  return result.code === 0 ? result.stdout.toString().split('\0').filter(Boolean) : unknownRevision(range);
}
