import { type Commit, shortSha } from '../git/commits.ts';
import { clip, columns, limit } from '../system/terminal/layout.ts';
import { style } from '../system/terminal/output.ts';
import { oneLine } from '../system/text.ts';

/** A commit as a row of a list. */
export function commitCells({ sha, subject }: Pick<Commit, 'sha' | 'subject'>): string[] {
  return [style.yellow(shortSha(sha)), clip(oneLine(subject), 52)];
}

/** The first few commits in columns, and a count of the rest. */
export function commitLines(commits: readonly Pick<Commit, 'sha' | 'subject'>[]): string[] {
  return limit(columns(commits.map(commitCells)), 8);
}
