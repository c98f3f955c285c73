import type { Project } from '../../core/project.ts';
import { bySha, type Commit, findUnreachable, pathsOf, readBySha, shasOf } from '../../git/commits.ts';
import type { Diff } from '../../git/diffs.ts';
import { containsDiff, readDiffs } from '../../git/diffs.ts';
import { isAmend } from '../../git/head-reflog.ts';
import { readReflog } from '../../git/refs.ts';
import { readGitFile, readRebaseFile } from '../../git/repo.ts';
import { groupBy, isDefined, must, unique } from '../../system/collections.ts';

const FIXUP_LINE = /^(?:fixup|f|squash|s)(?: -[Cc])? ([0-9a-f]+)/gm;

/** A commit, and the one that a rewrite replaced it with. */
export interface Pair {
  old: Commit;
  next: Commit;
}

export type RewriteKind = 'amend' | 'rebase';

/** What an amend or a rebase did. */
export interface Rewrite {
  kind: RewriteKind;
  /** Oldest first. In each, the new commit really holds the old one. */
  pairs: Pair[];
  /** All that git reported, which includes commits that were skipped. */
  reported: Pair[];
}

export async function readRewrite(project: Project, kind: RewriteKind, input: string): Promise<Rewrite> {
  const reported = await readPairs(project, kind, input);
  const pairs =
    kind === 'rebase'
      ? await withoutSkippedCommits(project, await followExecAmends(project, reported))
      : reported;
  return { kind, pairs, reported };
}

/** Each new commit, with the commits that went into it. */
export function groupsOf({ pairs }: Rewrite): { next: Commit; olds: Commit[] }[] {
  const groups = [...groupBy(pairs, ({ next }) => next.sha).values()];
  return groups.map((group) => ({ next: must(group[0]).next, olds: group.map(({ old }) => old) }));
}

/** Where the branch stood before. */
export function oldTipOf({ repo }: Project, { reported }: Rewrite): string {
  return readRebaseFile(repo, 'orig-head') ?? must(reported.at(-1)).old.sha;
}

/** The pairs that git gives the hook, in its order: https://git-scm.com/docs/githooks#_post_rewrite */
async function readPairs(project: Project, kind: RewriteKind, input: string): Promise<Pair[]> {
  const lines = (input || (await recoverInput(project, kind))).split('\n');
  const shas = lines.map((line) => line.trim().split(' ', 2)).filter(([old, next]) => next && old !== next);
  const commits = bySha(await readBySha(project, unique(shas.flat())));
  const pairs: Pair[] = [];
  for (const pair of shas) {
    const [old, next] = pair.map((sha) => commits.get(sha));
    if (old && next) pairs.push({ old, next });
  }
  return pairs;
}

/** An `exec` line can amend a commit after git has noted it. The reflog shows that as the next commit on the same parent. */
async function followExecAmends(project: Project, pairs: Pair[]): Promise<Pair[]> {
  const done = readRebaseFile(project.repo, 'done') ?? '';
  if (!/^(?:exec|x) /m.test(done)) return pairs;
  const entries = await readReflog(project, `--max-count=${done.split('\n').length * 2}`, 'HEAD');
  const visited = await readBySha(project, unique(shasOf(entries).reverse()));
  const follow = (commit: Commit, from: number): Commit => {
    const later = visited[from + 1];
    const wasAmended =
      from >= 0 && later?.authorTime === commit.authorTime && later.parents.join() === commit.parents.join();
    return wasAmended ? follow(later, from + 1) : commit;
  };
  return pairs.map(({ old, next }) => ({
    old,
    next: follow(
      next,
      visited.findIndex(({ sha }) => sha === next.sha),
    ),
  }));
}

/** The pre-commit tool passes post-rewrite no input, so the pairs are read from where git took them. */
async function recoverInput({ repo }: Project, kind: RewriteKind): Promise<string> {
  if (kind === 'rebase')
    return readRebaseFile(repo, 'rewritten-list') ?? readGitFile(repo, 'rebase-apply/rewritten') ?? '';
  const [now, before] = await readReflog(repo, '--max-count=2', 'HEAD');
  return now && before && isAmend(now) ? `${before.sha} ${now.sha}` : '';
}

/**
 * The pairs of a finished rebase in which the new commit really holds the old one. Git also pairs a commit
 * that was skipped with whichever came before it, and a record must never move to such a neighbour.
 */
async function withoutSkippedCommits(project: Project, pairs: readonly Pair[]): Promise<Pair[]> {
  const groups = groupBy(pairs, ({ next }) => next.sha);
  const startingPoints = ['onto', 'orig-head'].map((name) => readRebaseFile(project.repo, name));
  const squashed = [...groups.values()].filter((group) => group.length > 1).flat();
  const parents = pairs.flatMap(({ next }) => next.parents);
  const [madeByRebase, notOnBranch, diffs] = await Promise.all([
    findUnreachable(project, [...groups.keys(), ...parents], startingPoints.filter(isDefined)),
    // An `exec` line can replace a commit after git has noted it.
    findUnreachable(project, [...groups.keys(), ...pairs.map(({ old }) => old.sha)], ['HEAD']),
    readDiffs(project, unique(squashed.flatMap(({ old, next }) => [old.sha, next.sha]))),
  ]);
  const done = readRebaseFile(project.repo, 'done') ?? '';
  const fixups = Array.from(done.matchAll(FIXUP_LINE), ([, sha]) => must(sha));

  const isTruePair = ({ old, next }: Pair, index: number, group: Pair[]) => {
    if (!madeByRebase.has(next.sha) || notOnBranch.has(next.sha) || !notOnBranch.has(old.sha)) return false;
    if (index > 0) {
      const later = group.slice(index + 1).map((pair) => diffs.get(pair.old.sha));
      const isFixup = fixups.some((sha) => old.sha.startsWith(sha));
      return isFixup && wasApplied(diffs.get(old.sha), diffs.get(next.sha), later);
    }
    const overlaps = old.changes.length === 0 || pathsOf(old).some((path) => pathsOf(next).includes(path));
    // After an `edit` stop git names the last commit made there, which may be other work or half of a split.
    const followsNewWork = next.parents.some((parent) => madeByRebase.has(parent) && !groups.has(parent));
    return old.subject === next.subject || (overlaps && !followsNewWork);
  };
  return [...groups.values()].flatMap((group) => group.filter(isTruePair));
}

/** Git notes a conflicting fixup alike whether it was resolved or skipped, so this looks for one of its lines. */
function wasApplied(fixup: Diff | undefined, result: Diff | undefined, later: (Diff | undefined)[]): boolean {
  const samples: Diff[] = [];
  for (const [file, { added }] of fixup ?? []) {
    const lines = added.filter((line) => /\w/.test(line)).slice(0, 50);
    for (const line of lines) samples.push(new Map([[file, { added: [line], removed: [] }]]));
  }
  return samples.length === 0 || samples.some((sample) => containsDiff(result, sample, later));
}
