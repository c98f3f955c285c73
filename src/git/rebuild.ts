import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { UTF8_MESSAGE } from './commit-files.ts';
import type { Commit } from './commits.ts';
import type { Repo } from './repo.ts';
import { askGit, git, gitLines } from './run.ts';

export interface Remake {
  commit: Commit;
  message: string;
}

/**
 * Makes these commits again, oldest first, each with some of the last one's files laid over its tree, and moves
 * HEAD to the result. The last tree stays what it was, so the index and the work tree are never touched.
 */
export async function rebuildWith(
  repo: Repo,
  remakes: readonly Remake[],
  paths: readonly string[],
  reflog: string,
): Promise<string[]> {
  const tip = remakes.at(-1)?.commit.sha ?? 'HEAD';
  const overlay = await readOverlay(repo, tip, new Set(paths));
  const sign =
    (await askGit(repo, ['config', '--type=bool', 'commit.gpgSign'])) === 'true' ? ['--gpg-sign'] : [];
  const env = { GIT_INDEX_FILE: join(repo.gitDir, `loghooks-index-${process.pid}`) };
  const made: string[] = [];
  try {
    for (const { commit, message } of remakes) {
      await git(repo, ['read-tree', commit.sha], { env });
      if (overlay) await git(repo, ['update-index', '-z', '--index-info'], { env, input: overlay });
      const tree = (await git(repo, ['write-tree'], { env })).trim();
      const parents = (made.length > 0 ? made.slice(-1) : commit.parents).flatMap((sha) => ['-p', sha]);
      const author = {
        GIT_AUTHOR_NAME: commit.authorName,
        GIT_AUTHOR_EMAIL: commit.authorEmail,
        GIT_AUTHOR_DATE: commit.authorDate,
      };
      made.push(
        (
          await git(repo, [...UTF8_MESSAGE, 'commit-tree', ...sign, ...parents, tree], {
            env: author,
            input: message || '\n',
          })
        ).trim(),
      );
    }
  } finally {
    rmSync(env.GIT_INDEX_FILE, { force: true });
  }
  await git(repo, ['update-ref', '-m', reflog, 'HEAD', made.at(-1) ?? tip, tip]);
  return made;
}

/** A commit's changes to these paths, as input for `update-index`. A deletion has mode 0. */
async function readOverlay(repo: Repo, sha: string, paths: Set<string>): Promise<string> {
  const tokens = await gitLines(repo, [
    'diff-tree',
    '-z',
    '-r',
    '--no-commit-id',
    '--no-renames',
    '--ignore-submodules=none',
    sha,
  ]);
  let overlay = '';
  for (let at = 0; at < tokens.length; at += 2) {
    const [, mode, , id] = (tokens[at] ?? '').split(' ');
    if (paths.has(tokens[at + 1] ?? '')) overlay += `${mode} ${id}\t${tokens[at + 1]}\0`;
  }
  return overlay;
}
