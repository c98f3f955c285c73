import { UserError } from '../system/errors.ts';
import type { Commit } from './commits.ts';
import { failureReason, type RepoRoot, tryGit } from './run.ts';

/** The commits that last changed these lines. A line that is not committed has none. */
export async function blameLines(
  repo: RepoRoot,
  path: string,
  first: number,
  last: number,
): Promise<string[]> {
  const blame = (...flags: string[]) =>
    tryGit(repo, ['blame', '--porcelain', '-w', '-M', '-C', ...flags, `-L${first},${last}`, '--', path]);
  let result = await blame();
  // A global `blame.ignoreRevsFile` stops blame in every repository that lacks the file.
  if (result.code !== 0) result = await blame('--no-ignore-revs-file');
  if (result.code !== 0) {
    const reason = failureReason(result);
    throw new UserError(`${path}:${first}: ${reason}.`, 'Name a line of a committed file.');
  }
  // An uncommitted line has a SHA of zeros. The format: https://git-scm.com/docs/git-blame#_the_porcelain_format
  const shas = result.stdout.toString().match(/^[0-9a-f]{40,64}(?= \d)/gm) ?? [];
  return [...new Set(shas)].filter((sha) => /[^0]/.test(sha));
}

/** The number, in the work tree, of the first line of text with a word in it that a commit wrote. */
export async function firstLineFrom(
  repo: RepoRoot,
  { sha, parents }: Commit,
  path: string,
): Promise<number | undefined> {
  const since = parents.map((parent) => `^${parent}`);
  const { stdout } = await tryGit(repo, ['blame', '--porcelain', '-w', ...since, '--', path]);
  if (stdout.includes(0)) return undefined;
  const lines = stdout.toString().matchAll(/^([0-9a-f]{40,}) \d+ (\d+).*\n(?:[^\t].*\n)*\t(.*)/gm);
  for (const [, from, number, text = ''] of lines)
    if (from === sha && /[\p{L}\d]/u.test(text)) return Number(number);
  return undefined;
}
