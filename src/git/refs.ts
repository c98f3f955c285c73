import { posix } from 'node:path';
import { isDefined, must, unique } from '../system/collections.ts';
import { nameMatcher } from '../system/paths.ts';
import { resolveCommits } from './objects.ts';
import { askGit, gitLines, type RepoRoot } from './run.ts';

/** What a default branch is called, where the remote has not said. */
export const DEFAULT_NAMES = ['main', 'master', 'trunk', 'develop'];

/** Undefined on a detached HEAD. */
export async function currentBranch(repo: RepoRoot): Promise<string | undefined> {
  return (await askGit(repo, ['symbolic-ref', '--quiet', 'HEAD']))?.replace(/^refs\/heads\//, '');
}

/** Undefined before the first commit. */
export function headSha(repo: RepoRoot): Promise<string | undefined> {
  return askGit(repo, ['rev-parse', '--quiet', '--verify', 'HEAD^{commit}']);
}

/** Arguments for a revision walk that select the branches of every remote, less the ignored ones. */
export async function remoteBranchArgs(repo: RepoRoot, ignored: readonly string[]): Promise<string[]> {
  if (ignored.length === 0) return ['--remotes'];
  const isIgnored = nameMatcher(ignored);
  const [remotes, refs] = await Promise.all([
    gitLines(repo, ['remote']),
    gitLines(repo, ['for-each-ref', '--format=%(refname:lstrip=2)', 'refs/remotes']),
  ]);
  const skipped = refs.filter((ref) => {
    const remote = remotes.find((name) => ref.startsWith(`${name}/`)) ?? ref.slice(0, ref.indexOf('/'));
    const branch = ref.slice(remote.length + 1);
    return branch === 'HEAD' || isIgnored(branch);
  });
  return [...skipped.map((ref) => `--exclude=${ref}`), '--remotes'];
}

/** The refs that stand for the default branch and exist here, the remote's first. */
export async function defaultBranchRefs(repo: RepoRoot): Promise<string[]> {
  const heads = await gitLines(repo, ['for-each-ref', '--format=%(symref)', 'refs/remotes/*/HEAD']);
  const head = heads.find((ref) => ref.startsWith('refs/remotes/origin/')) ?? heads[0];
  const named = head ? [head.split('/').slice(3).join('/')] : DEFAULT_NAMES;
  const refsOf = (name: string) => [head ?? `refs/remotes/origin/${name}`, `refs/heads/${name}`];
  const existing = await resolveCommits(repo, named.flatMap(refsOf));
  const candidates = named.map((name) => refsOf(name).filter((ref) => existing.has(ref)));
  return candidates.find((refs) => refs.length > 0) ?? [];
}

/** Each remote's default branch, by its full name. */
export async function remoteDefaultBranches(repo: RepoRoot): Promise<string[]> {
  const patterns = ['HEAD', ...DEFAULT_NAMES].map((name) => `refs/remotes/*/${name}`);
  const lines = await gitLines(repo, ['for-each-ref', '--format=%(refname) %(symref)', ...patterns]);
  const targets = new Map(lines.map((line) => line.split(' ') as [string, string]));
  const remotes = unique([...targets.keys()].map((ref) => posix.dirname(ref)));
  const byName = (remote: string) =>
    DEFAULT_NAMES.map((name) => `${remote}/${name}`).find((ref) => targets.has(ref));
  return remotes.map((remote) => targets.get(`${remote}/HEAD`) || byName(remote)).filter(isDefined);
}

/** Arguments for a revision walk that select what is merged: on a remote's default branch, or in any tag. */
export async function mergedArgs(repo: RepoRoot): Promise<string[]> {
  return [...(await remoteDefaultBranches(repo)), '--tags'];
}

/** The merged commits from which these tips go on, and the default branches. */
export async function mergedTips(
  repo: RepoRoot,
  tips: readonly string[],
  branches: readonly string[],
): Promise<string[]> {
  const walked = await gitLines(repo, ['rev-list', '--boundary', ...tips, '--not', ...branches, '--tags']);
  const boundary = walked.filter((line) => line.startsWith('-')).map((line) => line.slice(1));
  return [...tips.filter((sha) => !walked.includes(sha)), ...boundary, ...branches];
}

export interface ReflogEntry {
  sha: string;
  /** The short name of the ref that moved. */
  ref: string;
  /** When the ref moved, in seconds. */
  time: number;
  action: string;
  authorTime: number;
  subject: string;
}

/** Newest first; empty if the ref has no reflog. */
export async function readReflog(repo: RepoRoot, ...refs: string[]): Promise<ReflogEntry[]> {
  const log = ['log', '--walk-reflogs', '--no-show-signature', '--date=unix', '--encoding=UTF-8'];
  const output = await askGit(repo, [...log, '--format=%H%x00%gd%x00%gs%x00%at%x00%s', ...refs, '--']);
  if (!output) return [];
  return output.split('\n').map((line) => {
    const [sha, selector = '', action = '', authorTime, subject = ''] = line.split('\0');
    const time = Number(/\{(\d+)\}$/.exec(selector)?.[1]);
    return {
      sha: must(sha),
      ref: selector.replace(/@\{.*/, ''),
      time,
      action,
      authorTime: Number(authorTime),
      subject,
    };
  });
}

export async function defaultBranchName(repo: RepoRoot): Promise<string> {
  const [ref] = await defaultBranchRefs(repo);
  return ref ? branchName(ref) : ((await currentBranch(repo)) ?? 'main');
}

/** The name of a local or a remote's branch, from its full ref. */
export function branchName(ref: string): string {
  return ref.replace(/^refs\/(?:heads|remotes\/[^/]+)\//, '');
}

/** The work tree of each branch that is checked out in one. */
export async function checkedOutBranches(repo: RepoRoot): Promise<Map<string, string>> {
  const args = ['for-each-ref', '--format=%(refname:lstrip=2) %(worktreepath)', 'refs/heads'];
  const worktrees = new Map<string, string>();
  for (const line of await gitLines(repo, args)) {
    const [, branch, path] = /^([^ ]+) (.*[^ ])$/.exec(line) ?? [];
    if (branch && path) worktrees.set(branch, path);
  }
  return worktrees;
}

/** The refs that `git for-each-ref` lists for these arguments, by their full names, less the current branch. */
export async function listOtherRefs(repo: RepoRoot, ...args: string[]): Promise<string[]> {
  const format = '--format=%(if)%(symref)%(then)%(else)%(HEAD)%(refname)%(end)';
  const lines = await gitLines(repo, ['for-each-ref', format, ...args]);
  return lines.filter((line) => line.startsWith(' ')).map((line) => line.slice(1));
}
