import {
  BASELINE_FILE,
  type Baseline,
  formatBaseline,
  parseBaseline,
  readBaseline,
  SAVED_BASELINE,
} from '../core/baseline.ts';
import { readPatches } from '../core/links/fingerprints.ts';
import type { Project } from '../core/project.ts';
import type { Step } from '../core/setup.ts';
import { readCommits, shasOf } from '../git/commits.ts';
import { readBlobs } from '../git/objects.ts';
import { headSha } from '../git/refs.ts';
import { statePath } from '../git/repo.ts';
import { decode } from '../system/encoding.ts';
import { insideRoot, readBytes } from '../system/read-files.ts';
import { DAY_SECONDS } from '../system/time.ts';
import { fileStep, trackedLabel } from './steps.ts';

/** Marks which commits existed before the first install. A later install, on any branch, keeps that mark. */
export async function planBaseline(project: Project): Promise<Step[]> {
  const path = insideRoot(project.root, BASELINE_FILE);
  const baseline =
    readBaseline(project.repo) ?? (await findCommitted(project)) ?? (await takeBaseline(project));
  const text = formatBaseline(baseline);
  const change = 'commits from before the install need no record';
  const committed = readBytes(path) ? [] : fileStep(path, text, trackedLabel(BASELINE_FILE, change));
  return [...committed, ...fileStep(statePath(project.repo, SAVED_BASELINE), text)];
}

async function findCommitted(project: Project): Promise<Baseline | undefined> {
  const commits = await readCommits(project, { revs: ['HEAD'], flags: ['--all'], paths: [BASELINE_FILE] });
  const id = commits.flatMap(({ changes }) => changes).findLast(({ blob }) => blob)?.blob;
  const blob = id && (await readBlobs(project, [id])).get(id);
  return blob ? parseBaseline(decode(BASELINE_FILE, blob.bytes)) : undefined;
}

async function takeBaseline(project: Project): Promise<Baseline> {
  const now = Math.floor(Date.now() / 1000);
  const flags = ['--exclude=refs/stash', '--all', `--max-age=${now - 7 * DAY_SECONDS}`];
  const recent = await readCommits(project, { revs: ['HEAD'], flags, changes: false });
  const commits = recent.filter((commit) => commit.authorTime >= now);
  const patches = await readPatches(project, shasOf(commits));
  return {
    version: 1,
    installedAt: new Date(now * 1000).toISOString().replace('.000', ''),
    head: await headSha(project),
    commits: commits.map(({ sha, authorTime }) => ({ sha, time: authorTime, patch: patches.get(sha) ?? '' })),
  };
}
