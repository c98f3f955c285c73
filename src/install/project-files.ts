import { join } from 'node:path';
import excludeBlock from '../../templates/exclude?raw';
import configTemplate from '../../templates/loghooksrc.json?raw';
import { findSharedConfig } from '../core/config/find.ts';
import { CONFIG_FILE } from '../core/config/load.ts';
import { detectUse, unlistedFormats } from '../core/detect.ts';
import type { ChosenSetting } from '../core/format.ts';
import { logFormats, type Project, SAVED_CONFIG } from '../core/project.ts';
import { logDefinitions, openFormat } from '../core/registry.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { statePath } from '../git/repo.ts';
import { isDefined, only } from '../system/collections.ts';
import { exists, relativeTo } from '../system/read-files.ts';
import { fill } from '../system/text.ts';
import { localDate } from '../system/time.ts';
import { editJson } from './json-steps.ts';
import type { Switch } from './settings.ts';
import { describeSwitch, turnOn, withSwitches } from './settings.ts';
import type { Plan } from './steps.ts';
import { blockRemovalStep, blockStep, fileStep, trackedFileStep } from './steps.ts';

const EXCLUDE_FILE = 'info/exclude';

/** The config and the logs' starter files, where they are absent. */
export async function planProjectFiles(project: Project, switches: readonly Switch[]): Promise<Plan> {
  const { root, repo } = project;
  const shared = findSharedConfig(root);
  const detected = shared ? undefined : detectLogs(project);
  const logs = detected?.logs ?? project.config.logs;
  const chosen = detected ? await chooseSettings(repo, logs) : [];
  const steps: Step[] = [];
  let config: unknown = withSwitches(shared?.value, switches);
  if (detected) {
    const { primary } = detected;
    const quotedLogs = logs.map((name) => `"${name}"`).join(', ');
    const plain = fill(configTemplate, { schema: schemaPath(project), logs: quotedLogs, primary });
    const withChosen = editJson(CONFIG_FILE, Buffer.from(plain), () =>
      chosen.map(({ log, key, value }) => [[log, key], value]),
    );
    const text = turnOn(CONFIG_FILE, withChosen, switches).toString();
    const change = [
      `logs: ${logs.join(', ')}`,
      `new records go to ${primary}`,
      ...switches.map(describeSwitch),
    ].join('; ');
    steps.push(...trackedFileStep(root, CONFIG_FILE, text, change));
    config = JSON.parse(text);
  }
  for (const name of logs) {
    const starter = openFormat(project, name).starter?.(localDate());
    if (starter && !exists(join(root, starter.path)))
      steps.push(...trackedFileStep(root, starter.path, starter.text, 'a new log'));
  }
  steps.push(...fileStep(statePath(repo, SAVED_CONFIG), JSON.stringify(config)));
  steps.push(...blockStep(join(repo.commonDir, EXCLUDE_FILE), excludeBlock, 'top'));
  const idle = switches
    .filter(({ log }) => !logs.includes(log))
    .map(({ log, key }) => `--${key} has no effect until "${log}" is in "logs".`);
  return {
    steps,
    notes: [...(detected?.notes ?? []), ...chosen.map(({ note }) => note).filter(isDefined), ...idle],
  };
}

export function planProjectFilesRemoval(repo: Repo): Step[] {
  return blockRemovalStep(join(repo.commonDir, EXCLUDE_FILE), 'top');
}

/** Adopts the logs that the repo already keeps, and leaves alone a file that only has a log's name. */
function detectLogs(project: Project): { logs: string[]; primary: string; notes: string[] } {
  const listed = logFormats(project).map((format) => ({ format, use: detectUse(project, format) }));
  const found = [...listed, ...unlistedFormats(project)];
  const work: string[] = [];
  const fixes: string[] = [];
  for (const { format, use } of found) {
    if (format.role === 'work' && use === 'kept') work.push(format.name);
    if (format.role === 'fix' && use !== 'foreign') fixes.push(format.name);
  }
  const primary =
    only(work) ?? logDefinitions().find(({ isDefault }) => isDefault)?.name ?? project.config.primary;
  const leftOut = found.filter(({ format, use }) => use === 'foreign' && format.name !== primary);
  const notes = leftOut.map(
    ({ format: { roots, label, name } }) =>
      `${roots[0]} is not in the ${label} format. It is left as it is, and "${name}" is left out of "logs".`,
  );
  return { logs: [...new Set([primary, ...work, ...fixes])], primary, notes };
}

async function chooseSettings(
  repo: Repo,
  logs: readonly string[],
): Promise<(ChosenSetting & { log: string })[]> {
  const chosen = [];
  for (const { name, chooseSettings } of logDefinitions().filter(({ name }) => logs.includes(name)))
    for (const setting of (await chooseSettings?.(repo)) ?? []) chosen.push({ ...setting, log: name });
  return chosen;
}

/** Where editors find the schema. It is in every clone that has run the install. */
function schemaPath({ root, repo }: Project): string {
  const inPackage = 'node_modules/loghooks/dist/schema.json';
  if (exists(join(root, inPackage))) return `./${inPackage}`;
  return `./${relativeTo(root, statePath(repo, 'runtime/schema.json')) ?? '.git/loghooks/runtime/schema.json'}`;
}
