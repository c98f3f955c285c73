import type { Repo } from '../git/repo.ts';
import type { Project } from '../project/project.ts';
import { planBaseline } from './baseline.ts';
import { detectHost } from './hosts/detect.ts';
import type { Host } from './hosts/host.ts';
import { planMergeDriver, planMergeDriverRemoval } from './merge-driver.ts';
import { planProjectFiles, planProjectFilesRemoval } from './project-files.ts';
import { planRuntime, planRuntimeRemoval } from './runtime.ts';
import type { Step } from './steps.ts';

export interface InstallPlan {
  host: Host;
  steps: Step[];
  notes: string[];
}

/** The hooks come last, so that none ever runs before what it needs is there. */
export async function planInstall(project: Project): Promise<InstallPlan> {
  const host = await detectHost(project.repo);
  const { steps, notes } = planProjectFiles(project);
  return {
    host,
    notes,
    steps: [
      ...planRuntime(project.repo),
      ...steps,
      ...(await planBaseline(project)),
      ...(await planMergeDriver(project.repo)),
      ...(await host.planInstall()),
    ],
  };
}

/** Takes a repo and not a project: a broken config must not stand in the way of leaving. */
export async function planUninstall(repo: Repo): Promise<Step[]> {
  const host = await detectHost(repo);
  return [
    ...(await host.planUninstall()),
    ...(await planMergeDriverRemoval(repo)),
    ...planProjectFilesRemoval({ repo }),
    ...planRuntimeRemoval(repo),
  ];
}
