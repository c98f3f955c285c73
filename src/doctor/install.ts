import type { Repo } from '../git/repo.ts';
import { git } from '../git/run.ts';
import { planInstall } from '../install/plan.ts';
import type { Project } from '../project/project.ts';
import { type Checked, repairCommand } from './finding.ts';

// From this version on, a walk whose revisions are all missing does not fall back on HEAD.
const OLDEST_GIT = '2.29';

/** Whatever a repair would change, beyond what keeps the hooks from running: a lost copy, an old shim, the merge driver. */
export async function checkInstall(project: Project): Promise<Checked> {
  const { steps } = await planInstall(project, { repair: true });
  const parts = steps.flatMap(({ target }) => target ?? []);
  if (parts.length === 0) return { findings: [] };
  const message = `Missing, or not as this loghooks would write it: ${parts.join(', ')}`;
  return { findings: [{ check: 'install', severity: 'warning', message, remedy: repairCommand() }] };
}

export async function checkGit(repo: Repo): Promise<Checked> {
  const version = /\d+\.\d+/.exec(await git(repo, ['version']))?.[0] ?? OLDEST_GIT;
  if (version.localeCompare(OLDEST_GIT, 'en', { numeric: true }) >= 0) return { findings: [] };
  const message = `git ${version} is too old. Install ${OLDEST_GIT} or later, and see that it is first on PATH.`;
  return { findings: [{ check: 'git', severity: 'error', message, remedy: 'git --version' }] };
}
