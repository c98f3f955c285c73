import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UserError } from '../system/errors.ts';
import { runContext, workingFolder } from '../system/run-context.ts';
import { failureReason, tryGit } from './run.ts';

export interface Repo {
  /** The top of the work tree. */
  root: string;
  /** This work tree's git directory. */
  gitDir: string;
  /** The git directory that all work trees share. */
  commonDir: string;
}

export type Operation = 'rebase' | 'am' | 'merge' | 'cherry-pick' | 'revert';

export async function openRepo(cwd = workingFolder()): Promise<Repo> {
  const found = await locate(cwd);
  if ('root' in found) return found;
  const advice = 'Change to a repository, or create one here: git init';
  if (found.isOutside) throw new UserError(`${cwd} is not inside a git repository.`, advice);
  const remedy = 'Run loghooks inside the work tree of a repository.';
  throw new UserError(`git cannot use this folder: ${found.gitError}`, remedy);
}

export async function findRepo(cwd = workingFolder()): Promise<Repo | undefined> {
  const found = await locate(cwd);
  return 'root' in found ? found : undefined;
}

/** The repo of a running hook. The shim has already found its directories, which saves a git process. */
export async function openHookRepo(): Promise<Repo> {
  const { LOGHOOKS_GIT_DIR: gitDir, LOGHOOKS_COMMON_DIR: commonDir } = process.env;
  delete process.env.LOGHOOKS_GIT_DIR;
  delete process.env.LOGHOOKS_COMMON_DIR;
  if (!gitDir || !commonDir) return openRepo();
  return { root: process.cwd(), gitDir: resolve(gitDir), commonDir: resolve(commonDir) };
}

/** A path in loghooks' folder under the git directory, which holds only caches and saved answers. */
export function statePath(repo: Repo, ...parts: string[]): string {
  return join(repo.commonDir, 'loghooks', ...parts);
}

/** One of git's state files, such as MERGE_HEAD. */
export function readGitFile(repo: Repo, name: string): string | undefined {
  const path = join(repo.gitDir, name);
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
}

/** A state file of the running rebase, whichever of git's two backends runs it. */
export function readRebaseFile(repo: Repo, name: string): string | undefined {
  return readGitFile(repo, `rebase-merge/${name}`) ?? readGitFile(repo, `rebase-apply/${name}`);
}

// REBASE_HEAD is left out: git leaves it behind after a rebase.
const OPERATION_MARKS: [string, Operation][] = [
  ['rebase-merge', 'rebase'],
  ['rebase-apply/applying', 'am'],
  ['rebase-apply', 'rebase'],
  ['MERGE_HEAD', 'merge'],
  ['CHERRY_PICK_HEAD', 'cherry-pick'],
  ['REVERT_HEAD', 'revert'],
];

export function operationInProgress(repo: Repo): Operation | undefined {
  for (const [mark, operation] of OPERATION_MARKS) if (existsSync(join(repo.gitDir, mark))) return operation;
  return isPickingUnderReftable(repo) ? 'cherry-pick' : undefined;
}

/** Under reftable, a cherry-pick's or revert's mark is no file. The message that it prepares still is. */
export function isPickingUnderReftable(repo: Repo): boolean {
  return existsSync(join(repo.commonDir, 'reftable')) && existsSync(join(repo.gitDir, 'MERGE_MSG'));
}

export function isShallow(repo: Repo): boolean {
  return existsSync(join(repo.commonDir, 'shallow'));
}

/** The commits at which a shallow clone's history is cut off. */
export function shallowCommits(repo: Repo): string[] {
  return isShallow(repo)
    ? readFileSync(join(repo.commonDir, 'shallow'), 'utf8').split('\n').filter(Boolean)
    : [];
}

async function locate(cwd: string): Promise<Repo | { isOutside: boolean; gitError?: string }> {
  // The two plainest cases need no git process.
  if (!process.env.GIT_DIR && !process.env.GIT_WORK_TREE) {
    const gitDir = join(cwd, '.git');
    if (existsSync(join(gitDir, 'HEAD')) && existsSync(join(gitDir, 'objects')))
      return { root: cwd, gitDir, commonDir: gitDir };
    if (!hasGitAbove(cwd)) return { isOutside: true };
  }
  // Later commands run at the root, where a relative path would mean something else.
  for (const name of ['GIT_DIR', 'GIT_WORK_TREE']) {
    const value = process.env[name];
    if (value) runContext().gitEnv = { [name]: resolve(cwd, value), ...runContext().gitEnv };
  }
  const args = ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir'];
  const result = await tryGit({ root: cwd }, args, { env: { LC_ALL: 'C' } });
  const [root, gitDir, commonDir] = result.stdout.toString().split('\n');
  if (result.code === 0 && root && gitDir && commonDir)
    return { root: resolve(root), gitDir: resolve(gitDir), commonDir: resolve(cwd, commonDir) };
  const gitError = failureReason(result);
  return { isOutside: /not a git repository/i.test(gitError), gitError };
}

function hasGitAbove(folder: string): boolean {
  const isHere = ['.git', 'HEAD'].some((name) => existsSync(join(folder, name)));
  return isHere || (dirname(folder) !== folder && hasGitAbove(dirname(folder)));
}

/** The branches that `rebase --update-refs` moves once the hooks have run, each with the commit that it goes to. */
export function pendingBranchMoves(repo: Repo): { ref: string; sha: string }[] {
  const entries = (readRebaseFile(repo, 'update-refs') ?? '').matchAll(/^(refs\/.+)\n\w+\n(\w+)$/gm);
  return Array.from(entries, ([, ref = '', sha = '']) => ({ ref, sha }));
}
