import type { Commit } from '../git/commits.ts';
import { pathsOf, readCommits } from '../git/commits.ts';
import type { RepoRoot } from '../git/run.ts';
import { askGit } from '../git/run.ts';
import { must } from '../system/collections.ts';

export function isRevert({ subject, message }: Commit): boolean {
  return (
    /^(?:Revert|Reapply) "|^revert(?:\([^()]*\))?!?: /.test(subject) ||
    // Lower in the message, that sentence only shows that a revert was squashed into this commit.
    /^.*\n\nThis reverts commit [0-9a-f]{7,}/.test(message)
  );
}

/** The history of a tip back to the oldest of some commits, newest first. */
export async function readSince(repo: RepoRoot, tip: string, shas: readonly string[]): Promise<Commit[]> {
  const oldest = (await askGit(repo, ['merge-base', '--octopus', ...shas])) ?? must(shas[0]);
  return readCommits(repo, { revs: [tip], flags: ['--topo-order', '--not', `${oldest}^@`] });
}

/** Whether one of the later commits reverts this one, and has not been reverted itself. */
export function isUndone(commit: Commit, history: readonly Commit[]): boolean {
  const later = history.slice(
    0,
    history.findIndex(({ sha }) => sha === commit.sha),
  );
  // After a rebase, the SHA in a revert's message is out of date, so the subject and the files are compared.
  const reverts = (other: Commit) =>
    other.message.includes(`This reverts commit ${commit.sha}`) ||
    ([`Revert "${commit.subject}"`, commit.subject.replace(/^Revert "/, 'Reapply "')].includes(
      other.subject,
    ) &&
      isRevert(other) &&
      pathsOf(other).join() === pathsOf(commit).join());
  return later.some((other) => reverts(other) && !isUndone(other, later));
}
