import type { Project } from '../../core/project.ts';
import type { Finding } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { git } from '../../git/run.ts';
import { command } from '../../system/command.ts';
import { findPackageDir } from '../package-dir.ts';
import { planInstall } from '../plan.ts';
import { hasPrepare } from '../team.ts';
import { type Checked, repairCommand } from './finding.ts';

// From this version on, a walk whose revisions are all missing does not fall back on HEAD.
const OLDEST_GIT = '2.29';

/** Whatever a repair would change, beyond what keeps the hooks from running: a lost copy, an old shim, the merge driver. */
export async function checkInstall(project: Project): Promise<Checked> {
  const { repo } = project;
  const { host, steps } = await planInstall(project, { repair: true });
  const findings: Finding[] = [];
  const add = (message: string, remedy: string) =>
    findings.push({ check: 'install', severity: 'warning', message, remedy });
  const parts = steps.flatMap(({ target }) => target ?? []);
  if (parts.length > 0)
    add(`Missing, or not as this loghooks would write it: ${parts.join(', ')}`, repairCommand(repo));
  if (host.reliesOnPrepare && !hasPrepare({ repo, packageDir: await findPackageDir(repo) }))
    add(
      'The "prepare" script no longer runs loghooks, so new clones are not set up.',
      command('install --husky'),
    );
  return { findings };
}

export async function checkGit(repo: Repo): Promise<Checked> {
  const version = /\d+\.\d+/.exec(await git(repo, ['version']))?.[0] ?? OLDEST_GIT;
  if (version.localeCompare(OLDEST_GIT, 'en', { numeric: true }) >= 0) return { findings: [] };
  const message = `git ${version} is too old. Install ${OLDEST_GIT} or later, and see that it is first on PATH.`;
  return { findings: [{ check: 'git', severity: 'error', message, remedy: 'git --version' }] };
}
