import { sinceAuthored } from '../../core/links/fingerprints.ts';
import { type Commit, readCommits, shasOf } from '../../git/commits.ts';
import { readAncestry } from '../../git/graph.ts';
import type { Repo } from '../../git/repo.ts';
import { pullRequestOf } from '../messages.ts';
import { remember } from './remember.ts';

/** The pull request of each commit that has one: from its own message, or from the merge that brought it into `tip`. */
export async function findPullRequests(
  repo: Repo,
  tip: string,
  commits: readonly Commit[],
): Promise<Map<string, number>> {
  const numbers = numbersIn(commits);
  const others = commits.filter(({ sha }) => !numbers.has(sha));
  if (others.length === 0) return numbers;
  const merged = await remember(repo, ['merges', tip, shasOf(others)], () => findInMerges(repo, tip, others));
  return new Map([...numbers, ...merged]);
}

async function findInMerges(
  repo: Repo,
  tip: string,
  commits: readonly Commit[],
): Promise<[string, number][]> {
  const since = sinceAuthored(commits);
  const merges = numbersIn(
    await readCommits(repo, { revs: [tip], flags: ['--merges', since], changes: false }),
  );
  if (merges.size === 0) return [];
  const nodes = await readAncestry(repo, tip, { flags: [since] });
  const unvisited = new Map(nodes.map(([sha, ...parents]) => [sha, parents]));
  const wanted = new Set(shasOf(commits));
  const found: [string, number][] = [];
  // All that a merge's first parent reaches is visited before its other parents, which leaves them what the merge brought in.
  const stack: [string, number | undefined][] = [[tip, undefined]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [sha, number] = next;
    const parents = unvisited.get(sha);
    if (!parents) continue;
    unvisited.delete(sha);
    if (number !== undefined && wanted.has(sha)) found.push([sha, number]);
    for (const parent of parents.slice(1)) stack.push([parent, merges.get(sha) ?? number]);
    if (parents[0]) stack.push([parents[0], number]);
  }
  return found;
}

function numbersIn(commits: readonly Commit[]): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const commit of commits) {
    const number = pullRequestOf(commit);
    if (number !== undefined) numbers.set(commit.sha, number);
  }
  return numbers;
}
