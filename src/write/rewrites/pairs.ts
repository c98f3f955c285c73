import type { Project } from '../../core/project.ts';
import { bySha, type Commit, findUnreachable, pathsOf, readEach } from '../../git/commits.ts';
import { containsDiff, readDiffs } from '../../git/diffs.ts';
import { readReflog } from '../../git/refs.ts';
import { readGitFile } from '../../git/repo.ts';
import { groupBy, unique } from '../../system/collections.ts';

export interface Pair {
  old: Commit;
  next: Commit;
}

/** The pairs that git gives the post-rewrite hook, in its order. */
export async function readPairs(project: Project, input: string): Promise<Pair[]> {
  const named = input
    .split('\n')
    .map((line) => line.trim().split(' ', 2))
    .filter(([old, next]) => next && old !== next);
  const commits = bySha(await readEach(project, unique(named.flat())));
  return named.flatMap(([oldSha = '', nextSha = '']) => {
    const [old, next] = [commits.get(oldSha), commits.get(nextSha)];
    return old && next ? [{ old, next }] : [];
  });
}

/** The pre-commit tool passes post-rewrite no input, so the pairs are read from where git took them. */
export async function recoverInput(project: Project, kind: 'amend' | 'rebase'): Promise<string> {
  const { repo } = project;
  if (kind === 'rebase')
    return (
      readGitFile(repo, 'rebase-merge/rewritten-list') ?? readGitFile(repo, 'rebase-apply/rewritten') ?? ''
    );
  const [now, before] = await readReflog(project, '--max-count=2', 'HEAD');
  return now?.action.startsWith('commit (amend)') && before ? `${before.sha} ${now.sha}` : '';
}

/**
 * The pairs of a finished rebase in which the new commit really holds the old one. Git also pairs a commit
 * that was skipped with whichever came before it, and a record must never move to such a neighbour.
 */
export async function keepTruePairs(project: Project, pairs: readonly Pair[]): Promise<Pair[]> {
  const state = (name: string) =>
    readGitFile(project.repo, `rebase-merge/${name}`) ?? readGitFile(project.repo, `rebase-apply/${name}`);
  const groups = groupBy(pairs, ({ next }) => next.sha);
  const earlier = [state('onto') ?? [], state('orig-head') ?? []].flat();
  const crowded = [...groups.values()].filter((group) => group.length > 1).flat();
  const parents = pairs.flatMap(({ next }) => next.parents);
  const [fresh, gone, diffs] = await Promise.all([
    findUnreachable(project, [...groups.keys(), ...parents], earlier),
    // An `exec` line can amend a commit after git has noted it.
    findUnreachable(project, [...groups.keys(), ...pairs.map(({ old }) => old.sha)], ['HEAD']),
    readDiffs(project, unique(crowded.flatMap(({ old, next }) => [old.sha, next.sha]))),
  ]);
  const folds = [...(state('done') ?? '').matchAll(/^(?:fixup|f|squash|s)(?: -[Cc])? ([0-9a-f]+)/gm)].map(
    ([, sha = '']) => sha,
  );
  return [...groups].flatMap(([sha, group]) =>
    group.filter(({ old, next }, index) => {
      if (!fresh.has(sha) || gone.has(sha) || !gone.has(old.sha)) return false;
      const overlaps = old.changes.length === 0 || pathsOf(old).some((path) => pathsOf(next).includes(path));
      // After an `edit` stop git names the last commit made there, which may be other work or half of a split.
      const followsNewWork = next.parents.some((parent) => fresh.has(parent) && !groups.has(parent));
      if (index === 0) return old.subject === next.subject || (overlaps && !followsNewWork);
      if (!folds.some((fold) => old.sha.startsWith(fold))) return false;
      // A fixup that met a conflict was either resolved or skipped, and git's notes are the same for both.
      const rest = group.slice(index + 1).map((pair) => diffs.get(pair.old.sha));
      const adds = [...(diffs.get(old.sha) ?? [])].filter(([, { added }]) => added.length > 0);
      const oneLine = adds.flatMap(([key, { added }]) =>
        added
          .filter((line) => /\w/.test(line))
          .slice(0, 50)
          .map((line) => new Map([[key, { added: [line], removed: [] }]])),
      );
      return oneLine.length === 0 || oneLine.some((part) => containsDiff(diffs.get(sha), part, rest));
    }),
  );
}
