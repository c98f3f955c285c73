import { join } from 'node:path';
import { readBaseline } from '../core/baseline.ts';
import type { Project } from '../core/project.ts';
import { allDefinitions } from '../core/registry.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { exists } from '../system/read-files.ts';
import { hasAgentHooks, planAgents, planAgentsRemoval } from './agents.ts';
import { planBaseline } from './baseline.ts';
import { detectHosts } from './hosts/detect.ts';
import type { Host } from './hosts/host.ts';
import { findPackageDir } from './package-dir.ts';
import { planProjectFiles, planProjectFilesRemoval } from './project-files.ts';
import { planRunner, planRunnerRemoval } from './runner.ts';
import { planRuntime, planRuntimeRemoval } from './runtime.ts';
import { hasPrepare, planTeam, planTeamRemoval } from './team.ts';

export interface InstallOptions {
  husky?: boolean;
  agents?: boolean;
  /** Mend an install that exists, and start no log or config that the project has done without. */
  repair?: boolean;
}

export interface InstallPlan {
  host: Host;
  steps: Step[];
  notes: string[];
}

/** The hooks come after what they need, so that none ever runs without it. */
export async function planInstall(project: Project, options: InstallOptions = {}): Promise<InstallPlan> {
  const { repo } = project;
  const site = { repo, packageDir: await findPackageDir(repo, options.husky) };
  const team = options.husky && !options.repair ? planTeam(site) : { steps: [], notes: [] };
  const { host, former } = await detectHosts(site, options.husky);
  const files = planProjectFiles(project);
  const keepsOut = options.repair && readBaseline(repo) !== undefined;
  const steps = [
    ...planRuntime(repo),
    ...[...files.steps, ...(await planBaseline(project))].filter(({ commit }) => !(commit && keepsOut)),
    ...(await planFormats(repo, 'planInstall')),
    ...(host.isShared || options.agents || hasAgentHooks(repo) ? planRunner(repo, site.packageDir) : []),
    ...(await planLeaving(former)),
    ...(await host.planInstall()),
    ...(options.agents ? planAgents(repo) : []),
    ...team.steps,
  ];
  const isNodeProject = exists(join(repo.root, site.packageDir, 'package.json'));
  const hint =
    isNodeProject && !options.husky && host.name !== 'lefthook' && !hasPrepare(site) ? [TEAM_HINT] : [];
  return { host, steps, notes: [...files.notes, ...team.notes, ...hint] };
}

/** Takes a repo and not a project: a broken config must not stand in the way of leaving. */
export async function planUninstall(repo: Repo): Promise<Step[]> {
  const site = { repo, packageDir: await findPackageDir(repo) };
  const { host, former } = await detectHosts(site);
  return [
    ...(await planLeaving([host, ...former])),
    ...planAgentsRemoval(repo),
    ...planTeamRemoval(site),
    ...planRunnerRemoval(repo),
    ...(await planFormats(repo, 'planUninstall')),
    ...planProjectFilesRemoval({ repo }),
    ...planRuntimeRemoval(repo),
  ];
}

export async function findHost(repo: Repo): Promise<Host> {
  return (await detectHosts({ repo, packageDir: await findPackageDir(repo) })).host;
}

const TEAM_HINT =
  "This is a Node project. With `install --husky`, a teammate's `npm install` brings the hooks too.";

async function planLeaving(hosts: Host[]): Promise<Step[]> {
  return (await Promise.all(hosts.map((host) => host.planUninstall()))).flat();
}

async function planFormats(repo: Repo, plan: 'planInstall' | 'planUninstall'): Promise<Step[]> {
  const steps: Step[] = [];
  for (const { loadSetup } of allDefinitions())
    if (loadSetup) steps.push(...(await (await loadSetup())[plan](repo)));
  return steps;
}
