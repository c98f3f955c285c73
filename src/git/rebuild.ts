import { must } from '../system/collections.ts';
import { UTF8_MESSAGE, withScratchIndex } from './commit-files.ts';
import type { Commit } from './commits.ts';
import { fieldPairs } from './commits.ts';
import type { Repo } from './repo.ts';
import { askGit, git, gitLines } from './run.ts';

export interface CommitToRebuild {
  commit: Commit;
  message: string;
  /** Changes of later commits that this one is to have already, oldest first. */
  takes: readonly { commit: Commit; paths: readonly string[] }[];
}

/**
 * Makes these commits again, oldest first, and moves HEAD from the last of them to the result.
 * The last tree stays what it was, so the index and the work tree are never touched. Returns the new SHAs.
 */
export async function rebuildCommits(
  repo: Repo,
  commits: readonly CommitToRebuild[],
  reflog: string,
): Promise<string[]> {
  const tip = must(commits.at(-1)).commit.sha;
  const commitTree = [...UTF8_MESSAGE, 'commit-tree'];
  if ((await askGit(repo, ['config', '--type=bool', 'commit.gpgSign'])) === 'true')
    commitTree.push('--gpg-sign');
  const shas: string[] = [];
  await withScratchIndex(repo, async (env) => {
    for (const { commit, message, takes } of commits) {
      let tree = `${commit.sha}^{tree}`;
      if (takes.length > 0) {
        await git(repo, ['read-tree', commit.sha], { env });
        for (const taken of takes) {
          const input = await readIndexInfo(repo, taken.commit.sha, new Set(taken.paths));
          await git(repo, ['update-index', '-z', '--index-info'], { env, input });
        }
        tree = (await git(repo, ['write-tree'], { env })).trim();
      }
      const parents = (shas.length > 0 ? shas.slice(-1) : commit.parents).flatMap((sha) => ['-p', sha]);
      const author = {
        GIT_AUTHOR_NAME: commit.authorName,
        GIT_AUTHOR_EMAIL: commit.authorEmail,
        GIT_AUTHOR_DATE: commit.authorDate,
      };
      const sha = await git(repo, [...commitTree, ...parents, tree], { env: author, input: message || '\n' });
      shas.push(sha.trim());
    }
  });
  await git(repo, ['update-ref', '-m', reflog, 'HEAD', must(shas.at(-1)), tip]);
  return shas;
}

/** A commit's changes to these paths. A deletion has mode 0: https://git-scm.com/docs/git-update-index#_using_index_info */
async function readIndexInfo(repo: Repo, sha: string, paths: Set<string>): Promise<string> {
  const args = ['diff-tree', '-z', '-r', '--no-commit-id', '--no-renames', '--ignore-submodules=none', sha];
  let indexInfo = '';
  for (const [meta, path] of fieldPairs(await gitLines(repo, args))) {
    const [, mode, , id] = meta.split(' ');
    if (paths.has(path)) indexInfo += `${mode} ${id}\t${path}\0`;
  }
  return indexInfo;
}
