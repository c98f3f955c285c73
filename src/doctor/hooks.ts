import { groupBy } from '../base/collections.ts';
import { command } from '../base/program.ts';
import { exists } from '../files/read.ts';
import type { Repo } from '../git/repo.ts';
import { detectHost } from '../install/hosts/detect.ts';
import { probeHook } from '../install/probe.ts';
import { rememberedNode } from '../install/runtime.ts';
import { HOOKS } from '../install/shims.ts';
import type { Checked, Finding } from './finding.ts';

/** Executes each hook, since a hook that reads well may still not run. */
export async function checkHooks(repo: Repo): Promise<Checked> {
  const host = await detectHost(repo);
  const probes = await Promise.all(
    HOOKS.map(async (hook) => ({ hook, ...(await probeHook(repo, host, hook)) })),
  );
  const remedy = command('doctor --fix');
  const failed = groupBy(
    probes.flatMap((probe) => ('fault' in probe ? [probe] : [])),
    (probe) => probe.fault,
  );
  const findings = [...failed].map(([fault, hooks]): Finding => {
    const names = hooks.map(({ hook }) => hook).join(', ');
    return { check: 'hooks', severity: 'error', message: `${names}: the hook ${fault}.`, remedy };
  });
  const node = rememberedNode(repo);
  if (node && !exists(node)) {
    const message = `The Node that hooks fall back on is gone (${node}), so GUI clients may find none.`;
    findings.push({ check: 'node', severity: 'warning', message, remedy });
  }
  if (process.env.LOGHOOKS === '0') {
    findings.push({
      check: 'hooks',
      severity: 'warning',
      message: 'LOGHOOKS=0 turns the hooks off in this shell.',
      remedy: 'unset LOGHOOKS',
    });
  }
  return {
    healthy: `${HOOKS.join(', ')} run, through ${host.name}, on Node ${process.versions.node}`,
    findings,
  };
}
