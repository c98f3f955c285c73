import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { hasUnknownKeys } from '../core/config/unknown-keys.ts';
import { loadProject } from '../core/project.ts';
import { openRepo } from '../git/repo.ts';
import { examine } from '../install/doctor/examine.ts';
import { planInstall } from '../install/plan.ts';
import { applySteps } from '../install/steps.ts';
import type { ExitCode } from '../system/errors.ts';
import { print, warn } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { act, define, JSON_FLAG, type JsonOption } from './define.ts';
import { stepLines } from './install.ts';
import { reportFindings } from './reports.ts';

interface DoctorOptions extends JsonOption {
  fix?: boolean;
}

export function defineDoctor(program: Command): void {
  define(
    program,
    'doctor',
    [
      'look for problems in the hooks, the config and the logs',
      'Each problem comes with the command that repairs it.',
    ],
    'doctor --fix',
  )
    .option('--fix', 'repair the installed hooks first; this never edits a log')
    .option(...JSON_FLAG)
    .action(act(doctor));
}

async function doctor(options: DoctorOptions): Promise<ExitCode> {
  // It reads every record. By default V8 lets its heap grow to several times what is in use.
  setFlagsFromString('--optimize-for-size');
  const repo = await openRepo();
  if (options.fix) {
    const { steps } = await planInstall(loadProject(repo), { repair: true });
    await applySteps(steps);
    if (steps.length > 0) (options.json ? warn : print)('Repaired:', ...stepLines(steps));
  }
  const code = reportFindings(await withProgress('examining', () => examine(repo)), options);
  return code !== 0 && hasUnknownKeys(() => loadProject(repo)) ? 2 : code;
}
