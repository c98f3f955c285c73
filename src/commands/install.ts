import type { Command } from 'commander';
import { unique } from '../base/collections.ts';
import type { ExitCode } from '../base/errors.ts';
import { command, shellQuote } from '../base/program.ts';
import { checkHooks } from '../doctor/hooks.ts';
import { fromCwd } from '../files/read.ts';
import { isError } from '../formats/shared/problems.ts';
import { openRepo } from '../git/repo.ts';
import { planInstall, planUninstall } from '../install/plan.ts';
import { applySteps, type Step } from '../install/steps.ts';
import { openProject } from '../project/project.ts';
import { columns } from '../terminal/layout.ts';
import { BRAND, print, style, warn } from '../terminal/output.ts';
import { act, define } from './define.ts';

interface InstallOptions {
  dryRun?: boolean;
}

export function defineInstall(program: Command): void {
  define(program, 'install', 'set up the hooks in this repository; commits nothing', 'install --dry-run')
    .option('--dry-run', 'say what would change, and change nothing')
    .action(act(install));
  define(program, 'uninstall', 'remove the hooks; logs, waivers and config stay', 'uninstall')
    .option('--dry-run', 'say what would change, and change nothing')
    .action(act(uninstall));
}

async function install(options: InstallOptions): Promise<ExitCode> {
  const project = await openProject();
  const { host, steps, notes } = await planInstall(project);
  if (options.dryRun) return dryRun(steps, notes);
  await applySteps(steps);
  const faults = (await checkHooks(project.repo)).findings.filter(isError);
  const done = steps.length === 0 ? 'is already installed. Nothing was changed.' : 'is installed.';
  if (faults.length > 0) {
    warn(
      `${BRAND}: the files are in place, but the hooks do not run.`,
      ...stepLines(steps),
      ...faults.map(({ message, remedy }) => `${message} Run: ${remedy}`),
    );
    return 2;
  }
  print(
    `${BRAND} ${done}`,
    ...stepLines(steps),
    `Each hook was run once, through ${host.name}, and works.`,
    ...notes,
  );
  const files = unique(
    steps.flatMap(({ commit, target }) =>
      commit && target ? shellQuote(fromCwd(project.root, target)) : [],
    ),
  ).join(' ');
  if (files)
    print('', `Commit the set-up:  git add ${files} && git commit -m "chore: set up loghooks" ${files}`);
  if (steps.length > 0) print(`Then commit as usual. To see what a push still needs:  ${command('status')}`);
  return 0;
}

async function uninstall(options: InstallOptions): Promise<ExitCode> {
  const steps = await planUninstall(await openRepo());
  if (options.dryRun) return dryRun(steps, []);
  await applySteps(steps);
  if (steps.length === 0) print(`${BRAND} is not installed here. Nothing was changed.`);
  else print(`${BRAND} is uninstalled.`, ...stepLines(steps), 'Your logs, waivers and config are untouched.');
  return 0;
}

function dryRun(steps: Step[], notes: string[]): ExitCode {
  print(
    steps.length === 0 ? 'Nothing would change.' : 'A dry run. This would change:',
    ...stepLines(steps),
    ...notes,
  );
  return 0;
}

export function stepLines(steps: readonly Step[]): string[] {
  return columns(steps.flatMap(({ target, change }) => (target ? [[target, style.dim(change ?? '')]] : [])));
}
