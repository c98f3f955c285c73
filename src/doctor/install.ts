import { planInstall } from '../install/plan.ts';
import type { Project } from '../project/project.ts';
import { type Checked, repairCommand } from './finding.ts';

/** Whatever a repair would change, beyond what keeps the hooks from running: a lost copy, an old shim, the merge driver. */
export async function checkInstall(project: Project): Promise<Checked> {
  const { steps } = await planInstall(project, { repair: true });
  const parts = steps.flatMap(({ target }) => target ?? []);
  if (parts.length === 0) return { findings: [] };
  const message = `Missing, or not as this loghooks would write it: ${parts.join(', ')}`;
  return { findings: [{ check: 'install', severity: 'warning', message, remedy: repairCommand() }] };
}
