import { join } from 'node:path';
import { readBaseline } from '../core/baseline.ts';
import type { Project } from '../core/project.ts';
import { allDefinitions } from '../core/registry.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { exists } from '../system/read-files.ts';
import { hasAgentHooks, planAgents, planAgentsRemoval } from './agents/index.ts';
import { planBaseline } from './baseline.ts';
import { detectHosts } from './hosts/detect.ts';
import type { Host } from './hosts/host.ts';
import { hasPrepare, locateInstall, planPrepareScript, planPrepareScriptRemoval } from './package-json.ts';
import { planProjectFiles, planProjectFilesRemoval } from './project-files.ts';
import { planRunner, planRunnerRemoval, planRuntime, planRuntimeRemoval } from './runtime.ts';
import type { Switch } from './settings.ts';
import { planSwitches } from './settings.ts';
import type { Plan } from './steps.ts';

export interface InstallOptions {
  husky?: boolean;
  /** Lists of agents' names, or true for the agents that the project uses. */
  agents?: true | string[];
  /** The settings to turn on. */
  switches?: Switch[];
  /** Mend an install that exists, and start no log or config that the project has done without. */
  repair?: boolean;
}

const HUSKY_HINT =
  "This is a Node project. With `install --husky`, a teammate's `npm install` brings the hooks too.";

/** The hooks come after what they need, so that none ever runs without it. */
export async function planInstall(project: Project, options: InstallOptions): Promise<Plan & { host: Host }> {
  const { repo } = project;
  const agents = options.agents ? planAgents(repo, options.agents) : { steps: [], notes: [] };
  const location = await locateInstall(repo, options.husky);
  const prepare = options.husky && !options.repair ? planPrepareScript(location) : { steps: [], notes: [] };
  const { host, former } = await detectHosts(location, options.husky);
  const files = await planProjectFiles(project, options.switches ?? []);
  const addsTrackedFiles = !options.repair || readBaseline(repo) === undefined;

  const steps = planRuntime(repo);
  const fileSteps = [...files.steps, ...(await planBaseline(project))];
  steps.push(...fileSteps.filter(({ commit }) => addsTrackedFiles || !commit));
  steps.push(...(await planFormats(repo, 'planInstall')));
  if (host.isShared || options.agents || hasAgentHooks(repo)) steps.push(...planRunner(location));
  for (const each of former) steps.push(...(await each.planUninstall()));
  steps.push(...(await host.planInstall()));
  steps.push(...agents.steps, ...prepare.steps, ...planSwitches(repo.root, options.switches ?? []));

  const notes = [...files.notes, ...agents.notes, ...prepare.notes];
  const isNodeProject = exists(join(repo.root, location.packageDir, 'package.json'));
  if (
    isNodeProject &&
    !options.husky &&
    !['lefthook', 'simple-git-hooks'].includes(host.name) &&
    !hasPrepare(location)
  )
    notes.push(HUSKY_HINT);
  return { host, steps, notes };
}

/** Takes a repo and not a project: a broken config must not stand in the way of leaving. */
export async function planUninstall(repo: Repo): Promise<Step[]> {
  const location = await locateInstall(repo);
  const { host, former } = await detectHosts(location);
  const hostSteps = await Promise.all([host, ...former].map((each) => each.planUninstall()));
  return [
    ...hostSteps.flat(),
    ...planAgentsRemoval(repo),
    ...planPrepareScriptRemoval(location),
    ...planRunnerRemoval(repo),
    ...(await planFormats(repo, 'planUninstall')),
    ...planProjectFilesRemoval(repo),
    ...planRuntimeRemoval(repo),
  ];
}

async function planFormats(repo: Repo, plan: 'planInstall' | 'planUninstall'): Promise<Step[]> {
  const steps: Step[] = [];
  for (const { loadSetup } of allDefinitions())
    if (loadSetup) steps.push(...(await (await loadSetup())[plan](repo)));
  return steps;
}
