import { baselineSeconds, readBaseline } from '../core/baseline.ts';
import { readPatches, timeAndSubject } from '../core/links/fingerprints.ts';
import type { Project } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { shasOf } from '../git/commits.ts';
import { isNewCommit } from '../git/head-reflog.ts';
import { readReflog } from '../git/refs.ts';
import { reachedFrom } from './scope.ts';

/** The commits that existed before the first install, rebased since or not. Give them oldest first. */
export async function findOlderThanInstall(
  project: Project,
  commits: readonly Commit[],
): Promise<Set<Commit>> {
  const baseline = readBaseline(project.repo);
  if (!baseline) return new Set();
  const boundary = baselineSeconds(baseline);
  const listed = new Set(shasOf(baseline.commits));
  const times = new Set(baseline.commits.map(({ time }) => time));
  const rebased = commits.filter((commit) => !listed.has(commit.sha) && times.has(commit.authorTime));
  const patches = await readPatches(project, shasOf(rebased));
  const behind = new Set(baseline.head ? reachedFrom(baseline.head, commits.toReversed()) : []);
  const isListed = (commit: Commit) =>
    listed.has(commit.sha) ||
    behind.has(commit) ||
    baseline.commits.some(
      ({ time, patch }) => time === commit.authorTime && patch === patches.get(commit.sha),
    );
  const backdated = commits.some((commit) => commit.authorTime < boundary)
    ? await madeSince(project, boundary)
    : undefined;
  return new Set(
    commits.filter(
      (commit) =>
        isListed(commit) || (commit.authorTime < boundary && !backdated?.has(timeAndSubject(commit))),
    ),
  );
}

/** Backdating a new commit with `--date` does not exempt it, because the reflog shows when it was made. */
async function madeSince(project: Project, boundary: number): Promise<Set<string>> {
  const entries = await readReflog(project, 'HEAD');
  const since = entries.slice(0, entries.findLastIndex((entry) => entry.time > boundary) + 1);
  return new Set(since.filter(isNewCommit).map(timeAndSubject));
}
