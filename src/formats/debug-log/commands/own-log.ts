import type { LogFormat } from '../../../core/format.ts';
import { fixFormat, openProject, type Project } from '../../../core/project.ts';
import { command, sameCommand } from '../../../system/command.ts';
import { UserError } from '../../../system/errors.ts';

/** Opens the project for a command that commits to its debug log, and so cannot take another one with `--log`. */
export async function openOwnLog(options: {
  log?: string;
}): Promise<{ project: Project; format: LogFormat }> {
  const project = await openProject();
  const format = fixFormat(project);
  if (!format)
    throw new UserError(
      'this project keeps no debug log.',
      `Add "debugLog" to "logs" in the config, and run: ${command('install')}`,
    );
  if (options.log)
    throw new UserError(
      "this command works only on the repository's own log.",
      `Leave out --log: ${sameCommand()}`,
    );
  return { project, format };
}
