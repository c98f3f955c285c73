import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BASELINE_FILE } from '../core/baseline.ts';
import type { Project } from '../core/project.ts';
import { readCloneConfig, readClonedBranches } from '../git/fetches.ts';
import { readGraph } from '../git/graph.ts';
import { branchName, DEFAULT_NAMES, readReflog, remoteDefaultBranches } from '../git/refs.ts';
import { isShallow } from '../git/repo.ts';
import { gitLines } from '../git/run.ts';

/** The remotes' default branches. A bare clone has its remote's as its own, less what was added to it since. */
export async function findDefaults(project: Project): Promise<string[]> {
  const tracked = await remoteDefaultBranches(project);
  if (tracked.length > 0 || !(await readCloneConfig(project.repo)).isBareClone) return tracked;
  const cloned = await readClonedBranches(project.repo);
  return DEFAULT_NAMES.flatMap((name) => cloned.get(name) ?? []).slice(0, 1);
}

/** Whether a push to this ref lands on a default branch, or on one that would then be taken for it. */
export function isDefaultTarget(target: string, defaults: readonly string[]): boolean {
  const names = [...DEFAULT_NAMES, ...defaults.map(branchName)];
  return target.startsWith('refs/for/') || names.some((name) => target === `refs/heads/${name}`);
}

/** The commits behind these revisions that share no history with a default branch. With no such branch, there are none. */
export async function findUnrelated(
  project: Project,
  revs: readonly string[],
  defaults: readonly string[],
): Promise<Set<string>> {
  const unrelated = new Set<string>();
  if (defaults.length === 0) return unrelated;
  const graph = await readGraph(project, revs, defaults);
  // A shallow clone hides where branches meet, so only a history that began in it is known to be separate.
  const begun = isShallow(project.repo)
    ? await readReflog(project, '--grep-reflog=^commit (initial)', '--all')
    : undefined;
  for (const [sha, parents] of graph) {
    if (parents.length === 0 && begun && !begun.some((entry) => entry.sha === sha)) continue;
    if (parents.every((parent) => unrelated.has(parent))) unrelated.add(sha);
  }
  return unrelated;
}

/**
 * Takes the unrelated branches out of the arguments that select what is published, since they were never gated.
 * Undefined if these tips bring none of their history.
 */
export async function withoutUnrelated(
  project: Project,
  tips: readonly string[],
  published: readonly string[],
): Promise<string[] | undefined> {
  const defaults = await findDefaults(project);
  if ((await findUnrelated(project, tips, defaults)).size === 0) return undefined;
  const lines = await gitLines(project, [
    'for-each-ref',
    '--format=%(objectname) %(refname:lstrip=2)',
    'refs/remotes',
  ]);
  const branches = lines.map((line) => line.split(' ') as [string, string]);
  const shas = [...branches.map(([sha]) => sha), ...published.filter((arg) => !arg.startsWith('-'))];
  const unrelated = await findUnrelated(project, shas, defaults);
  const excluded = branches.filter(([sha]) => unrelated.has(sha)).map(([, name]) => `--exclude=${name}`);
  return [...excluded, ...published.filter((arg) => !unrelated.has(arg))];
}

/** A sign of an unrelated branch that costs no git process. */
export function lacksProjectFiles({ root }: Project): boolean {
  return !existsSync(join(root, BASELINE_FILE));
}
