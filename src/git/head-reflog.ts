import { type ReflogEntry, readReflog } from './refs.ts';
import type { RepoRoot } from './run.ts';

const MAX_RECENT_ENTRIES = 200;

/** The latest moves of HEAD, newest first. */
export function readRecentReflog(repo: RepoRoot): Promise<ReflogEntry[]> {
  return readReflog(repo, `--max-count=${MAX_RECENT_ENTRIES}`, 'HEAD');
}

/** Whether `git commit` made a new commit here. An amend, a merge and a cherry-pick do not count. */
export function isNewCommit({ action }: Pick<ReflogEntry, 'action'>): boolean {
  // After an empty message, no space follows the colon.
  return /^commit(?: \(initial\))?:/.test(action);
}

export function isAmend({ action }: Pick<ReflogEntry, 'action'>): boolean {
  return action.startsWith('commit (amend)');
}
