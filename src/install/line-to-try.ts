import { join } from 'node:path';
import { isOwnPath } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { firstLineFrom } from '../git/blame.ts';
import { type Commit, readCommits } from '../git/commits.ts';
import { bodyOf } from '../read/messages.ts';
import { sizeOf } from '../system/read-files.ts';

const COMMITS_TO_READ = 100;
const FILES_TO_TRY = 8;
const MAX_FILE_BYTES = 100_000;
/** Files whose lines seldom have a reason of their own: settings, lockfiles and prose. */
const NOT_CODE = /(?:^|\/)\.|\.(?:json|lock|ya?ml|toml|sum|md|rst|txt|svg|snap)$/i;

/** A line about which `why` has something to say today: by choice, recent code whose commit message gives a reason. */
export async function findLineToAskAbout(
  project: Project,
): Promise<{ path: string; line: number } | undefined> {
  const flags = ['--no-merges', `--max-count=${COMMITS_TO_READ}`];
  const lastChanges = new Map<string, Commit>();
  for (const commit of await readCommits(project, { revs: ['HEAD'], flags }))
    for (const { path, blob } of commit.changes)
      if (blob && !lastChanges.has(path) && !isOwnPath(project, path)) lastChanges.set(path, commit);
  const scored = [...lastChanges].map(([path, commit]) => ({
    path,
    commit,
    score: (bodyOf(commit) ? 2 : 0) + (NOT_CODE.test(path) ? 0 : 3),
  }));
  let tries = 0;
  for (const { path, commit } of scored.toSorted((a, b) => b.score - a.score)) {
    const size = sizeOf(join(project.root, path));
    if (size === 0 || size > MAX_FILE_BYTES) continue;
    const line = await firstLineFrom(project, commit, path);
    if (line) return { path, line };
    if (++tries === FILES_TO_TRY) break;
  }
  return undefined;
}
