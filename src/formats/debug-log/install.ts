import { join } from 'node:path';
import script from '../../../hooks/merge-driver.sh?raw';
import attributes from '../../../templates/attributes?raw';
import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { blockRemovalStep, blockStep, configStep, labelled } from '../../install/steps.ts';
import { oneLine } from '../../system/text.ts';

const KEY = 'merge.loghooks.driver';

/** The driver and its attribute are both set in this clone only, so no other clone is asked for a driver that it lacks. */
export async function planInstall(repo: Repo): Promise<Step[]> {
  const driver = oneLine(script);
  return labelled('merge driver', 'DEBUG_LOG.md merges entry by entry', [
    ...(await configStep(repo, KEY, driver)),
    ...blockStep(attributesFile(repo), attributes, 'top'),
  ]);
}

export async function planUninstall(repo: Repo): Promise<Step[]> {
  return labelled('merge driver', 'removed', [
    ...blockRemovalStep(attributesFile(repo), 'top'),
    ...(await configStep(repo, KEY, undefined)),
  ]);
}

function attributesFile(repo: Repo): string {
  return join(repo.commonDir, 'info', 'attributes');
}
