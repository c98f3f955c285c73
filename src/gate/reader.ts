import type { Project } from '../core/project.ts';
import { shortSha } from '../git/commits.ts';
import { checkedOutBranches, currentBranch, headSha } from '../git/refs.ts';
import { pasteQuote } from '../system/command.ts';
import { runContext, withRunContext } from '../system/run-context.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import type { Tip } from './scope.ts';

/** What the reader of a message has checked out and can answer, which decides the commands to suggest. */
export interface Reader {
  /** The checked-out branch and commit. */
  branch: string | undefined;
  head: string | undefined;
  /** The folders in which branches are checked out. */
  worktrees: Map<string, string>;
  /** A person can answer prompts; anyone else needs flags. */
  isPerson: boolean;
  /** The commits may be pushed already, so commands must name them. */
  namesCommits: boolean;
}

export async function findReader(project: Project, namesCommits = false): Promise<Reader> {
  const [branch, head, worktrees] = await Promise.all([
    currentBranch(project),
    headSha(project),
    checkedOutBranches(project),
  ]);
  return { branch, head, worktrees, isPerson: personIsPresent(), namesCommits };
}

export function isAt(reader: Reader, tip: Tip): boolean {
  return tip.branch ? tip.branch === reader.branch : tip.sha === reader.head;
}

/** A command that must run at a tip, preceded by the `git switch` or `cd` that gets the reader there. */
export function commandAt(reader: Reader, tip: Tip, spell: () => string): string {
  if (isAt(reader, tip)) return spell();
  if (!tip.branch) return `git switch -c records-${shortSha(tip.sha)} ${shortSha(tip.sha)} && ${spell()}`;
  const cwd = reader.worktrees.get(tip.branch);
  if (!cwd) return `git switch ${pasteQuote(tip.branch)} && ${spell()}`;
  return `cd ${pasteQuote(cwd)} && ${withRunContext({ ...runContext(), cwd }, spell)}`;
}
