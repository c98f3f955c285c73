import { readBaseline } from '../core/baseline.ts';
import { portableProgram } from '../core/program-name.ts';
import type { Project } from '../core/project.ts';
import { allDefinitions } from '../core/registry.ts';
import type { Step } from '../core/setup.ts';
import { canRunVendored, VENDORED_RUNNER } from '../core/vendored.ts';
import type { Repo } from '../git/repo.ts';
import { hasAgentHooks, planAgents, planAgentsRemoval } from './agents/index.ts';
import { planBaseline } from './baseline.ts';
import { detectHosts } from './hosts/detect.ts';
import type { Host, InstallLocation } from './hosts/host.ts';
import { SIMPLE_GIT_HOOKS } from './hosts/simple-git-hooks-config.ts';
import {
  dependencyKind,
  hasOurScript,
  hasPrepare,
  locateInstall,
  planPackage,
  planPackageRemoval,
} from './package-json.ts';
import { detectPackageManager } from './package-managers.ts';
import { planProjectFiles, planProjectFilesRemoval } from './project-files.ts';
import { planAttributes, planRunner, planRunnerRemoval, planRuntime, planRuntimeRemoval } from './runtime.ts';
import type { Switch } from './settings.ts';
import { planSwitches } from './settings.ts';
import type { Plan } from './steps.ts';
import { planVendoring, planVendoringRemoval } from './vendor.ts';

export interface InstallOptions {
  husky?: boolean;
  /** Commit a tarball of loghooks for the team to run. */
  vendor?: boolean;
  /** Lists of agents' names, or true for the agents that the project uses. */
  agents?: true | string[];
  /** The settings to turn on. */
  switches?: Switch[];
  /** Mend an install that exists, and start no log or config that the project has done without. */
  repair?: boolean;
}

/** The hooks come after what they need, so that none ever runs without it. */
export async function planInstall(project: Project, options: InstallOptions): Promise<Plan & { host: Host }> {
  const { repo } = project;
  const location = await locateInstall(repo, options.husky);
  const team = planTeam(location, options);
  const program = portableProgram(repo.root, team.isVendored);
  const agents = planAgents(repo, options.agents, program);
  const { host, former } = await detectHosts(location, options.husky);
  const files = await planProjectFiles(project, options.switches ?? []);
  const addsTrackedFiles = !options.repair || readBaseline(repo) === undefined;

  const steps = planRuntime(repo);
  const fileSteps = [...files.steps, ...(await planBaseline(project))];
  steps.push(...fileSteps.filter(({ commit }) => addsTrackedFiles || !commit));
  steps.push(...(await planFormats(repo, 'planInstall')));
  const needsRunner = host.isShared || options.agents || hasAgentHooks(repo);
  if (needsRunner) steps.push(...planRunner(location));
  steps.push(...team.files);
  if (needsRunner || team.isVendored) steps.push(...planAttributes(repo, team.isVendored));
  for (const each of former) steps.push(...(await each.planUninstall()));
  steps.push(...(await host.planInstall()));
  // The package manager goes last, since it may fail, and since it runs the project's scripts.
  steps.push(...agents.steps, ...planSwitches(repo.root, options.switches ?? []), ...team.packageSteps);
  return {
    host,
    steps,
    notes: [...files.notes, ...agents.notes, ...team.notes, ...teamHint(location, host, options, team)],
  };
}

interface TeamPlan {
  files: Step[];
  packageSteps: Step[];
  notes: string[];
  isVendored: boolean;
}

/** The committed tarball, and the dependency on it. A repair changes neither. */
function planTeam(
  location: InstallLocation,
  { husky = false, vendor = false, repair }: InstallOptions,
): TeamPlan {
  const { repo } = location;
  if (repair) return { files: [], packageSteps: [], notes: [], isVendored: canRunVendored(repo.root) };
  const dependency = dependencyKind(location);
  const hasScript = hasOurScript(location);
  // Release 0.1.0 depended on a git URL or a path, and the hooks would go on running that release.
  const isWanted = husky || vendor || (hasScript && dependency === 'location');
  const { steps: files, notes, tarball } = planVendoring(repo, isWanted);
  const dependsOnTarball =
    husky || (isWanted && dependency) || (dependency === 'vendored' && files.length > 0);
  const inPackage =
    tarball && dependsOnTarball
      ? planPackage(location, tarball, husky || hasScript)
      : { steps: [], notes: [] };
  return {
    files,
    packageSteps: inPackage.steps,
    notes: [...notes, ...inPackage.notes],
    isVendored: files.length > 0 || canRunVendored(repo.root),
  };
}

/** How teammates get the hooks, unless their package manager brings them. */
function teamHint(location: InstallLocation, host: Host, options: InstallOptions, team: TeamPlan): string[] {
  if (options.husky || hasPrepare(location)) return [];
  if (team.isVendored)
    return team.files.length > 0
      ? [`After cloning, each teammate runs: node ${VENDORED_RUNNER} install`]
      : [];
  const manager = ['lefthook', SIMPLE_GIT_HOOKS].includes(host.name)
    ? undefined
    : detectPackageManager(location);
  return [
    manager
      ? `For a team, install again with --husky. A teammate's \`${manager.program} install\` then brings the hooks.`
      : 'For a team, install again with --vendor. That adds a copy of loghooks to the repository for teammates to run.',
  ];
}

/** Takes a repo and not a project: a broken config must not stand in the way of leaving. */
export async function planUninstall(repo: Repo): Promise<Step[]> {
  const location = await locateInstall(repo);
  const { host, former } = await detectHosts(location);
  const hostSteps = await Promise.all([host, ...former].map((each) => each.planUninstall()));
  return [
    // First, so that if the package manager fails, loghooks is still there to run again.
    ...planPackageRemoval(location),
    ...hostSteps.flat(),
    ...planAgentsRemoval(repo),
    ...planVendoringRemoval(repo),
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
