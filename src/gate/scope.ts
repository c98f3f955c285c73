import { readBaseline } from '../core/baseline.ts';
import type { Project } from '../core/project.ts';
import { type Commit, readCommits, shasOf, unknownRevision } from '../git/commits.ts';
import { resolveCommits } from '../git/objects.ts';
import { currentBranch, defaultBranchRefs, headSha, remoteBranchArgs } from '../git/refs.ts';
import type { Repo } from '../git/repo.ts';
import { isShallow } from '../git/repo.ts';
import { must, unique, uniqueBy } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';
import { nameMatcher } from '../system/paths.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { isDefaultTarget, lacksProjectFiles, withoutUnrelated } from './unrelated.ts';

/** How to get the history that a shallow or single-branch clone lacks. */
export function fetchRemedy(repo: Repo): string {
  return [
    'In CI, set fetch-depth: 0 (GitHub Actions) or GIT_DEPTH: 0 (GitLab).',
    `Or run: git fetch ${isShallow(repo) ? '--unshallow ' : ''}origin '+refs/heads/*:refs/remotes/origin/*'`,
  ].join('\n');
}

export interface Tip {
  sha: string;
  /** The name to show in messages. */
  name: string;
  /** The local branch, if it is one. */
  branch: string | undefined;
  isTag?: boolean;
  /** The ref that it is pushed to, or would be. Undefined when it is to be merged into a base. */
  target?: string | undefined;
}

/** The commits that the gate is to judge. */
export interface Scope {
  tips: Tip[];
  /** Newest first; no parent before its child. */
  commits: Commit[];
  /** Arguments for a walk over the commits whose copies are exempt. */
  originals: string[];
  /** The remote that is being pushed to, if known. */
  remote?: string | undefined;
  /** The commits are judged even if a remote has them. */
  hasBase?: boolean;
  /** Some commits share no history with the default branch, so on their own branch they wait for no record. */
  hasUnrelated?: boolean;
}

/** What a push would send, from the lines that git gives the hook: https://git-scm.com/docs/githooks#_pre_push */
export async function pushScope(project: Project, input: string, remote: string | undefined): Promise<Scope> {
  const isIgnored = nameMatcher(project.config.gate.ignoreBranches);
  const isBranch = (ref: string) => ref.startsWith('refs/heads/');
  const isTag = (ref: string) => ref.startsWith('refs/tags/');
  const exists = (sha: string) => /[^0]/.test(sha);
  const updates = [...input.matchAll(/^(.+) ([0-9a-f]+) (refs\/(?:heads|tags|for)\/\S+) ([0-9a-f]+)$/gm)]
    .map(([, source, sha, target, old]) => ({
      source: must(source),
      sha: must(sha),
      target: must(target),
      old: must(old),
    }))
    .filter(({ target }) => !(isBranch(target) && isIgnored(shortRef(target))));
  const pushed = updates.filter(({ sha }) => exists(sha));
  // For an annotated tag, git names the tag object and not its commit.
  const peeled = await resolveCommits(project, shasOf(pushed.filter(({ target }) => isTag(target))));
  const tips = pushed.map(({ source, sha, target }) => {
    const branch = isBranch(source) ? shortRef(source) : undefined;
    return {
      sha: peeled.get(sha) ?? sha,
      name: branch ?? shortRef(target),
      branch,
      isTag: isTag(target),
      target,
    };
  });
  // The remote may be a bare URL with no tracking branches, and its commits may be unknown here.
  const known = updates.filter(({ target, old }) => isBranch(target) && exists(old)).map(({ old }) => old);
  const published = [...known, ...(await remoteBranchArgs(project, project.config.gate.ignoreBranches))];
  const commits = await readOutgoing(project, tips, published);
  // A push that does not simply add commits to the remote's tip may put an unrelated branch in its place.
  const parents = new Set(commits.flatMap((commit) => commit.parents));
  const replaces = pushed.some(({ old, target }) =>
    exists(old) ? !parents.has(old) : isDefaultTarget(target, []),
  );
  return withUngated(project, { tips, commits, originals: published, remote }, replaces);
}

/** This branch's outgoing commits. `behind` names commits whose history to leave out as well. */
export async function branchScope(project: Project, behind: string[] = []): Promise<Scope> {
  const [tips, published] = await Promise.all([
    headAsTips(project),
    remoteBranchArgs(project, project.config.gate.ignoreBranches),
  ]);
  const commits = await readOutgoing(project, tips, [...behind, ...published]);
  const replaces = tips.some(({ target = '' }) => isDefaultTarget(target, [])) && lacksProjectFiles(project);
  return withUngated(project, { tips, commits, originals: published }, replaces, behind);
}

/** Adds the commits that a remote has only on unrelated branches. Those get here only by a merge, or by replacing a branch. */
async function withUngated(
  project: Project,
  scope: Scope,
  replaces: boolean,
  behind: string[] = [],
): Promise<Scope> {
  if (!replaces && !scope.commits.some(({ parents }) => parents.length > 1)) return scope;
  const originals = await withoutUnrelated(project, shasOf(scope.tips), scope.originals);
  if (!originals) return scope;
  const commits = await readOutgoing(project, scope.tips, [...behind, ...originals]);
  return { ...scope, originals, commits, hasUnrelated: true };
}

/** The outgoing commits that may be waiting for a record. With no remote, the rest would be the whole history. */
export function waitingScope(project: Project): Promise<Scope> {
  return branchScope(project, [readBaseline(project.repo)?.head ?? []].flat());
}

export interface Range {
  base: string;
  /** Commits whose history is left out too: what a branch merges in from the default one is not its work. */
  behind?: string[];
  /** The ref that HEAD was pushed to, when nobody has asked to merge it into the base. */
  target?: string;
}

/** All of `base..HEAD`, pushed or not. */
export async function baseScope(project: Project, { base, behind = [], target }: Range): Promise<Scope> {
  const tips = (await headAsTips(project)).map((tip) => ({ ...tip, target }));
  const baseSha = (await resolveCommits(project, [base])).get(base);
  const commits = baseSha ? await readOutgoing(project, tips, [baseSha, ...behind]) : [];
  // A commit at which the history is cut off seems to have no parents.
  if (isShallow(project.repo) && (!baseSha || commits.some(({ parents }) => parents.length === 0))) {
    throw new UserError(
      `this shallow clone lacks some of the commits in ${base}..HEAD.`,
      fetchRemedy(project.repo),
    );
  }
  const defaultBranch = (await defaultBranchRefs(project)).slice(0, 1);
  return { tips, commits, originals: [baseSha ?? unknownRevision(base), ...defaultBranch], hasBase: true };
}

/** The commits that `tip` has and `behind` lacks, whatever any remote has. The tip need be on no branch. */
export async function rangeScope(project: Project, tip: string, behind: string[]): Promise<Scope> {
  const tips = [{ sha: tip, name: 'HEAD', branch: undefined }];
  return { tips, commits: await readOutgoing(project, tips, behind), originals: [] };
}

/** Branches come first, so that a tag on one of their commits repeats nothing. */
export function branchesFirst(tips: readonly Tip[]): Tip[] {
  return tips.toSorted((a, b) => Number(!a.branch) - Number(!b.branch));
}

/** One tip for each commit that has any, a branch if there is one. */
export function distinctTips({ tips }: Scope): Tip[] {
  return uniqueBy(branchesFirst(tips), ({ sha }) => sha);
}

/** The commits of a scope that one tip or several reach, in the scope's order. */
export function reachedFrom(tips: string | readonly string[], commits: readonly Commit[]): Commit[] {
  const wanted = new Set([tips].flat());
  return commits.filter((commit) => {
    if (!wanted.has(commit.sha)) return false;
    for (const parent of commit.parents) wanted.add(parent);
    return true;
  });
}

/** The commits that these ones start from. */
export function publishedParents(commits: readonly Commit[]): string[] {
  const outgoing = new Set(shasOf(commits));
  return unique(commits.flatMap(({ parents }) => parents.filter((sha) => !outgoing.has(sha))));
}

async function headAsTips(project: Project): Promise<Tip[]> {
  const [sha, branch] = await Promise.all([headSha(project), currentBranch(project)]);
  return sha ? [{ sha, name: branch ?? 'HEAD', branch, target: `refs/heads/${branch ?? 'HEAD'}` }] : [];
}

function readOutgoing(project: Project, tips: Tip[], published: string[]): Promise<Commit[]> {
  const revs = shasOf(tips);
  return withProgress('reading the commits', () =>
    readCommits(project, { revs, flags: ['--topo-order', '--not', ...published] }),
  );
}

function shortRef(ref: string): string {
  return ref.replace(/^refs\/(?:heads|tags)\//, '');
}
