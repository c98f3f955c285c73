import type { LogFile } from '../../../core/format.ts';
import { isTestFile } from '../../../core/test-paths.ts';
import type { Commit } from '../../../git/commits.ts';
import { readCommits } from '../../../git/commits.ts';
import { readChanges } from '../../../git/graph.ts';
import { filesAt, readRenames } from '../../../git/history.ts';
import { readBlobs } from '../../../git/objects.ts';
import type { RepoRoot } from '../../../git/run.ts';
import { must } from '../../../system/collections.ts';
import { decode, MAX_LOG_BYTES } from '../../../system/encoding.ts';
import type { Condition, Pattern } from './match.ts';
import { countFaults, hasText } from './match.ts';

/** Those of the files that a commit has. `:0` stands for the index. */
export async function readFilesAt(repo: RepoRoot, rev: string, paths: readonly string[]): Promise<LogFile[]> {
  const blobs = await readBlobs(
    repo,
    paths.map((path) => `${rev}:${path}`),
  );
  return [...blobs].map(([name, { bytes }]) => asText(name.slice(rev.length + 1), bytes));
}

export function asText(path: string, bytes: Buffer): LogFile {
  return decode(path, bytes.subarray(0, MAX_LOG_BYTES));
}

export async function readFolderAt(
  repo: RepoRoot,
  rev: string,
  folder: string,
  isWanted: (path: string) => boolean,
): Promise<LogFile[]> {
  return readFilesAt(repo, rev, (await filesAt(repo, rev, folder)).filter(isWanted));
}

/**
 * A guard's files as a commit has them, under their later names too. A name that is in use may have been given to
 * another file since, which is looked into only for a guard that has a `path`, back to the commit that added it.
 */
export async function followFiles(
  repo: RepoRoot,
  rev: string,
  { condition, path: guardPath }: { condition: Condition; path?: string },
): Promise<LogFile[]> {
  const files = await readFilesAt(repo, rev, condition.files);
  if (condition.kind === 'require' && countFaults(condition, files) === 0) return files;
  const added = guardPath ? await findNewest(repo, [rev], guardPath, 'A') : undefined;
  const names = new Set(condition.files);
  for (const name of names) {
    const isInUse = files.some(({ path }) => path === name);
    if (isInUse && !added) continue;
    const deletion = await findNewest(repo, isInUse ? [rev, `^${added?.sha}`] : [rev], name, 'D');
    const next = deletion ? await findNextNames(repo, deletion, name, condition) : [];
    files.push(
      ...(await readFilesAt(
        repo,
        rev,
        next.filter((path) => !names.has(path)),
      )),
    );
    for (const path of next) names.add(path);
  }
  return files;
}

/** The newest commit that added or deleted a file. A merge counts only if no other commit did it. */
async function findNewest(repo: RepoRoot, revs: string[], path: string, change: 'A' | 'D') {
  for (const merges of ['--no-merges', '--diff-merges=first-parent']) {
    const flags = ['--full-history', `--diff-filter=${change}`, '--max-count=1', merges];
    const [commit] = await readCommits(repo, { revs, flags, paths: [path] });
    if (commit) return commit;
  }
  return undefined;
}

/** Git sees no rename in a file that was split or mostly rewritten, so a required text is also followed into new files. */
async function findNextNames(repo: RepoRoot, { sha, parents }: Commit, deleted: string, pattern: Pattern) {
  const parent = must(parents[0]);
  const renames = await readRenames(repo, [sha], ['--no-walk', '--diff-merges=first-parent']);
  const names = renames.filter(([from]) => from === deleted).map(([, to]) => to);
  if (pattern.kind === 'forbid' || countFaults(pattern, await readFilesAt(repo, parent, [deleted])) > 0)
    return names;
  const added = (await readChanges(repo, parent, sha))
    .filter(({ path, parentBlobs }) => parentBlobs.length === 0 && !renames.some(([, to]) => to === path))
    .map(({ path }) => path)
    .filter(isSource);
  const newFilesWithText = (await readFilesAt(repo, sha, added)).filter((file) => hasText(file, pattern));
  return [...names, ...newFilesWithText.map(({ path }) => path)];
}

/** A test or a document may quote the fix long after the code has lost it. */
export function isSource(path: string): boolean {
  return !isTestFile(path) && !/\.(?:mdx?|rst)$/.test(path);
}
