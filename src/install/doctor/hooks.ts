import type { Finding } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { groupBy } from '../../system/collections.ts';
import { exists } from '../../system/read-files.ts';
import { VERSION } from '../../system/version.ts';
import { findHost } from '../plan.ts';
import { probeHook } from '../probe.ts';
import { rememberedNode } from '../runtime.ts';
import { HOOKS } from '../shims.ts';
import { type Checked, repairCommand } from './finding.ts';

/** Executes each hook, since a hook that reads well may still not run. */
export async function checkHooks(repo: Repo): Promise<Checked> {
  const host = await findHost(repo);
  const probes = await Promise.all(
    HOOKS.map(async (hook) => ({ hook, ...(await probeHook(repo, host, hook)) })),
  );
  const remedy = repairCommand(repo);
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
  const old = probes.find(
    (probe) => 'version' in probe && probe.version.localeCompare(VERSION, 'en', { numeric: true }) < 0,
  );
  if (old && 'version' in old) {
    const isProjects = old.program.includes('node_modules');
    const message = `The hooks run loghooks ${old.version}, from ${old.program}, which is older than this one (${VERSION}).`;
    findings.push({
      check: 'version',
      severity: 'warning',
      message,
      remedy: isProjects ? 'npm update loghooks' : remedy,
    });
  }
  for (const name of ['LOGHOOKS', host.name.toUpperCase()].filter((each) => process.env[each] === '0')) {
    findings.push({
      check: 'hooks',
      severity: 'warning',
      message: `${name}=0 turns the hooks off in this shell.`,
      remedy: `unset ${name}`,
    });
  }
  return {
    healthy: `${HOOKS.join(', ')} run, through ${host.name}, on Node ${process.versions.node}`,
    findings,
  };
}
