import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UserError } from '../system/errors.ts';
import { writeBlob } from './objects.ts';
import { headSha } from './refs.ts';
import type { Repo } from './repo.ts';
import { type GitOptions, git, gitLines, tryGit } from './run.ts';
import { gitPath } from './worktree.ts';

/** Our messages are UTF-8, whatever the user writes theirs in. */
export const UTF8_MESSAGE = ['-c', 'i18n.commitEncoding=UTF-8'];

export interface FileToCommit {
  path: string;
  /** What to commit, when the work tree holds other edits too. Default: the file on disk. */
  committed?: Buffer;
  /** What the index holds afterwards, when the user had staged other edits. Default: what is committed. */
  staged?: Buffer;
}

/** A new commit with this message, or the tip amended with its message kept. */
export type CommitHow = { message: string } | { amend: true };

/**
 * Commits these files and nothing else, through `git commit`, so signing and the repo's other hooks apply.
 * The commit is made from a scratch index. The real one is updated first: if the process dies in between,
 * the files are merely staged, where the other order would leave their removal staged.
 */
export async function commitFiles(repo: Repo, files: FileToCommit[], how: CommitHow): Promise<void> {
  const paths = files.map((file) => file.path);
  const entries = await gitLines(repo, ['--literal-pathspecs', 'ls-files', '-z', '--stage', '--', ...paths]);
  const scratch = join(repo.gitDir, `loghooks-index-${process.pid}`);
  const env = { GIT_INDEX_FILE: scratch };
  let touchedIndex = false;
  try {
    const index = resolve(repo.root, await gitPath(repo, 'index'));
    // Starting from the real index keeps its file stats, so git need not read the whole work tree.
    if (existsSync(index)) copyFileSync(index, scratch);
    const parent = await headSha(repo);
    await git(repo, ['read-tree', ...(parent ? ['--reset', '-i', parent] : ['--empty'])], { env });
    await stage(repo, files, (file) => file.committed, { env });
    await stage(repo, files, (file) => file.staged ?? file.committed, {});
    touchedIndex = true;
    await runCommit(repo, how, env);
    touchedIndex = false;
    if (parent) await removeUnrelatedFiles(repo, files, parent, env);
  } catch (error) {
    if (touchedIndex) await restoreEntries(repo, paths, entries);
    throw error;
  } finally {
    rmSync(scratch, { force: true });
  }
  // Another hook may have reformatted the files on their way into the commit.
  const settled = files.filter((file) => !file.staged).map((file) => file.path);
  if (settled.length > 0)
    await tryGit(repo, ['--literal-pathspecs', 'reset', '--quiet', 'HEAD', '--', ...settled]);
}

/** The environment for a commit of loghooks' own: our hooks are off, and nothing is inherited from the user's commit. */
function ownCommitEnv(): Record<string, string | undefined> {
  const env = {
    LOGHOOKS: '0',
    GIT_REFLOG_ACTION: undefined,
    // The pre-commit tool sets this while it runs our hook, and would take our commit for a loop.
    PRE_COMMIT_RUNNING_LEGACY: undefined,
  };
  // Inside a hook, these variables hold the `--author` and `--date` of the commit that fired it.
  if (!process.env.LOGHOOKS_HOOK) return env;
  const { GIT_COMMITTER_NAME, GIT_COMMITTER_EMAIL } = process.env;
  return {
    ...env,
    GIT_AUTHOR_NAME: GIT_COMMITTER_NAME,
    GIT_AUTHOR_EMAIL: GIT_COMMITTER_EMAIL,
    GIT_AUTHOR_DATE: undefined,
  };
}

async function runCommit(repo: Repo, how: CommitHow, env: GitOptions['env']): Promise<void> {
  const flags =
    'amend' in how ? ['--amend', '--no-edit', '--allow-empty'] : ['--cleanup=whitespace', '--file=-'];
  const result = await tryGit(repo, [...UTF8_MESSAGE, 'commit', '--quiet', ...flags], {
    input: 'amend' in how ? '\n' : how.message,
    env: { ...ownCommitEnv(), ...env },
    runsHooks: true,
  });
  if (result.code === 0) return;
  const output = `${result.stdout}${result.stderr}`.trim() || `exit code ${result.code}`;
  throw new UserError(`git refused the log commit:\n${output.replace(/^/gm, '  ')}`, undefined, 1);
}

/** A hook that runs `git add -u` sweeps the user's unfinished work into our commit. This takes it out again. */
async function removeUnrelatedFiles(
  repo: Repo,
  files: FileToCommit[],
  before: string,
  env: { GIT_INDEX_FILE: string },
): Promise<void> {
  const changed = await gitLines(repo, [
    'diff-tree',
    '-r',
    '-z',
    '--name-only',
    '--no-renames',
    before,
    'HEAD',
  ]);
  const strangers = changed.filter((path) => !files.some((file) => file.path === path));
  const partial = files.filter((file) => file.committed);
  if (strangers.length + partial.length === 0) return;
  const input = strangers.map((path) => `${path}\0`).join('');
  if (input)
    await git(
      repo,
      ['--literal-pathspecs', 'reset', '--quiet', '--pathspec-from-file=-', '--pathspec-file-nul', before],
      { env, input },
    );
  await stage(repo, partial, (file) => file.committed, { env });
  if ((await tryGit(repo, ['diff-index', '--cached', '--quiet', 'HEAD', '--'], { env })).code === 0) return;
  await git(repo, ['commit', '--quiet', '--amend', '--no-edit', '--no-verify'], {
    env: { ...ownCommitEnv(), ...env },
    runsHooks: true,
  });
}

async function stage(
  repo: Repo,
  files: FileToCommit[],
  contentOf: (file: FileToCommit) => Buffer | undefined,
  options: GitOptions,
): Promise<void> {
  const given: string[] = [];
  const fromDisk: string[] = [];
  for (const file of files) {
    const bytes = contentOf(file);
    if (bytes) given.push('--cacheinfo', `100644,${await writeBlob(repo, bytes)},${file.path}`);
    else fromDisk.push(file.path);
  }
  await git(repo, ['update-index', '--add', ...given, '--', ...fromDisk], options);
}

async function restoreEntries(repo: Repo, paths: string[], entries: string[]): Promise<void> {
  await tryGit(repo, ['update-index', '--force-remove', '--', ...paths]);
  if (entries.length === 0) return;
  await tryGit(repo, ['update-index', '-z', '--index-info'], { input: `${entries.join('\0')}\0` });
}
