import { join } from 'node:path';
import excludeBlock from '../../templates/exclude?raw';
import configTemplate from '../../templates/loghooksrc.json?raw';
import { findSharedConfig } from '../core/config/find.ts';
import { CONFIG_FILE } from '../core/config/load.ts';
import { detectUse, unlistedFormats } from '../core/detect.ts';
import { logFormats, type Project, SAVED_CONFIG } from '../core/project.ts';
import { logDefinitions, openFormat } from '../core/registry.ts';
import type { Step } from '../core/setup.ts';
import { statePath } from '../git/repo.ts';
import { only } from '../system/collections.ts';
import { exists, insideRoot, relativeTo } from '../system/read-files.ts';
import { fill } from '../system/text.ts';
import { localDate } from '../system/time.ts';
import { blockStep, fileStep, unblockStep } from './steps.ts';

export interface ProjectPlan {
  steps: Step[];
  notes: string[];
}

/** The config and the logs' starter files, where they are absent. */
export function planProjectFiles(project: Project): ProjectPlan {
  const { root, repo, config } = project;
  const shared = findSharedConfig(root);
  const detected = shared ? undefined : detectLogs(project);
  const logs = detected?.logs ?? config.logs;
  const text =
    detected &&
    fill(configTemplate, {
      schema: schemaPath(project),
      logs: logs.map((name) => `"${name}"`).join(', '),
      primary: detected.primary,
    });
  const starters = logs.flatMap((name) => openFormat(project, name).starter?.(localDate()) ?? []);
  const steps = [
    ...(text && detected
      ? fileStep(insideRoot(root, CONFIG_FILE), text, {
          target: CONFIG_FILE,
          change: `logs: ${logs.join(', ')}; new records go to ${detected.primary}`,
          commit: true,
        })
      : []),
    ...starters
      .filter(({ path }) => !exists(join(root, path)))
      .flatMap(({ path, text }) =>
        fileStep(insideRoot(root, path), text, { target: path, change: 'a new log', commit: true }),
      ),
    ...fileStep(statePath(repo, SAVED_CONFIG), JSON.stringify(text ? JSON.parse(text) : shared?.value)),
    ...blockStep(excludeFile(project), excludeBlock, 'top'),
  ];
  return { steps, notes: detected?.notes ?? [] };
}

export function planProjectFilesRemoval(project: Pick<Project, 'repo'>): Step[] {
  return unblockStep(excludeFile(project), 'top');
}

function excludeFile({ repo }: Pick<Project, 'repo'>): string {
  return join(repo.commonDir, 'info', 'exclude');
}

/** Adopts the logs that the repo already keeps, and leaves alone a file that only has a log's name. */
function detectLogs(project: Project): { logs: string[]; primary: string; notes: string[] } {
  const listed = logFormats(project).map((format) => ({ format, use: detectUse(project, format) }));
  const found = [...listed, ...unlistedFormats(project)].map((each) => ({ ...each, name: each.format.name }));
  const work = found
    .filter(({ format, use }) => format.role === 'work' && use === 'kept')
    .map(({ name }) => name);
  const fixes = found
    .filter(({ format, use }) => format.role === 'fix' && use !== 'foreign')
    .map(({ name }) => name);
  const primary =
    only(work) ?? logDefinitions().find(({ isDefault }) => isDefault)?.name ?? project.config.primary;
  const notes = found
    .filter(({ name, use }) => use === 'foreign' && name !== primary)
    .map(
      ({ name, format }) =>
        `${format.roots[0]} is not in the ${format.label} format. It is left as it is, and "${name}" is left out of "logs".`,
    );
  return { logs: [...new Set([primary, ...work, ...fixes])], primary, notes };
}

/** Where editors find the schema. It is in every clone that has run the install. */
function schemaPath({ root, repo }: Project): string {
  const inPackage = 'node_modules/loghooks/dist/schema.json';
  if (exists(join(root, inPackage))) return `./${inPackage}`;
  return `./${relativeTo(root, statePath(repo, 'runtime/schema.json')) ?? '.git/loghooks/runtime/schema.json'}`;
}
