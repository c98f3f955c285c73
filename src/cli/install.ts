import { join } from 'node:path';
import type { Command } from 'commander';
import { isError } from '../core/lint/problems.ts';
import { programSpeller } from '../core/program-name.ts';
import { loadProject, openProject, type Project } from '../core/project.ts';
import type { Step } from '../core/setup.ts';
import { withoutFetching } from '../git/partial-clone.ts';
import { findRepo, openRepo } from '../git/repo.ts';
import { listTracked } from '../git/tracked.ts';
import { ignoredPaths, stagedChanges } from '../git/worktree.ts';
import { AGENT_NAMES } from '../install/agents/index.ts';
import { checkHooks } from '../install/doctor/hooks.ts';
import { findLineToAskAbout } from '../install/line-to-try.ts';
import { type InstallOptions, planInstall, planUninstall } from '../install/plan.ts';
import { allSwitches } from '../install/settings.ts';
import { RUNNER } from '../install/shims.ts';
import { applySteps } from '../install/steps.ts';
import { isDefined, must, unique } from '../system/collections.ts';
import { command, pasteQuote } from '../system/command.ts';
import type { ExitCode } from '../system/errors.ts';
import { exists, fromCwd, linkTargets } from '../system/read-files.ts';
import { runContext } from '../system/run-context.ts';
import { columns } from '../system/terminal/layout.ts';
import { BRAND, print, render, style, warn } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { act, DRY_RUN_FLAG, define } from './define.ts';

interface Options extends InstallOptions {
  dryRun?: boolean;
}

export function defineInstall(program: Command): void {
  const installing = define(
    program,
    'install',
    'set up or upgrade the git hooks in this repository; it commits nothing',
    'install --dry-run',
  )
    .option('--husky', 'for a Node team: make npm, pnpm, Yarn or bun set up the hooks in every clone')
    .option('--vendor', 'for a team in any language: add a packed copy of loghooks to the repository')
    .option(
      '--agents [names...]',
      `rules, hooks and an MCP entry for any of ${AGENT_NAMES.join(',')} (default: claude, and those whose folders exist)`,
    );
  for (const { key, help } of allSwitches()) installing.option(`--${key}`, help);
  installing.option(...DRY_RUN_FLAG).action(act(install));
  program.command('prepare', { hidden: true }).option('--husky').action(act(prepare));
  define(program, 'uninstall', 'remove the hooks; logs, waivers and config stay', 'uninstall')
    .option(...DRY_RUN_FLAG)
    .action(act(uninstall));
}

async function install(options: Options): Promise<ExitCode> {
  const project = await openProject();
  const switches = allSwitches().filter(({ key }) => key in options);
  const { host, steps, notes } = await planInstall(project, { ...options, switches });
  if (options.dryRun) return dryRun(steps, notes);
  await applySteps(steps);
  // The steps may have added a shorter way to run loghooks.
  runContext().spellProgram = programSpeller(project.repo);
  const { findings } = await withProgress('trying the hooks', () => checkHooks(project.repo));
  const faults = findings.filter(isError).map(({ message, remedy }) => `${message} Run: ${remedy}`);
  if (faults.length > 0) {
    warn(`${BRAND}: the files are in place, but the hooks do not run.`, ...stepLines(steps), ...faults);
    return 2;
  }
  const done = steps.length === 0 ? 'is already installed. Nothing was changed.' : 'is installed.';
  print(`${BRAND} ${done}`, ...stepLines(steps));
  print(`Each hook was run once, through ${host.name}, and works.`, ...notes);
  await printCommitCommand(project, steps);
  print('', ...(await thingToTry(project)));
  return 0;
}

async function thingToTry(project: Project): Promise<string[]> {
  const found = await withoutFetching(() => findLineToAskAbout(project));
  if (!found)
    return [
      'After your next commit, see what loghooks asks for before a push.',
      `Try it:  ${command('status')}`,
    ];
  const why = command('why', [`${fromCwd(project.root, found.path)}:${found.line}`]);
  return [
    'loghooks can already tell you why a line is there, from the commits behind it.',
    `Try it now:  ${why}`,
  ];
}

async function printCommitCommand(project: Project, steps: readonly Step[]): Promise<void> {
  const targets = steps.filter(({ commit }) => commit).map(({ target }) => target);
  // What was written through a link is in the link's target. `git add` refuses a path that is ignored.
  const paths = unique(linkTargets(project.root, targets.filter(isDefined)));
  const ignored = await ignoredPaths(project, paths);
  // It also refuses one that is neither on disk nor tracked, as a tarball that was replaced before its first commit.
  const absent = paths.filter((path) => !exists(join(project.root, path)));
  const tracked = absent.length > 0 ? (await listTracked(project.repo)).map(({ path }) => path) : [];
  const toAdd = paths.filter(
    (path) => !ignored.includes(path) && (!absent.includes(path) || tracked.includes(path)),
  );
  if (toAdd.length === 0) return;
  const files = toAdd.map((path) => pasteQuote(fromCwd(project.root, path))).join(' ');
  // Naming the files keeps what the user has staged out of this commit.
  const only = (await stagedChanges(project)).length > 0 ? ` ${files}` : '';
  print('', `Commit the set-up:  git add ${files} && git commit -m "chore: set up loghooks"${only}`);
}

/** For package.json's `prepare`: brings the hooks to a clone of a project that has them, and changes no tracked file. */
async function prepare(options: Options): Promise<ExitCode> {
  // A tarball or a Docker build has no repository, and perhaps no git.
  const repo = await findRepo().catch(() => undefined);
  if (!repo || !exists(join(repo.root, RUNNER)) || process.env.HUSKY === '0') return 0;
  const { steps } = await planInstall(loadProject(repo), { ...options, repair: true });
  await applySteps(steps.filter(({ commit }) => !commit));
  return 0;
}

async function uninstall(options: Options): Promise<ExitCode> {
  const steps = await planUninstall(await openRepo());
  if (options.dryRun) return dryRun(steps, []);
  // The uninstall may delete the copy that is running, so the colour library is loaded first.
  render('', true);
  await applySteps(steps);
  if (steps.length === 0) print(`${BRAND} is not installed here. Nothing was changed.`);
  else print(`${BRAND} is uninstalled.`, ...stepLines(steps), 'Your logs, waivers and config are untouched.');
  if (steps.some(({ commit }) => commit))
    print('If your team shares these files, commit the changes. `git status` lists them.');
  return 0;
}

function dryRun(steps: Step[], notes: string[]): ExitCode {
  const heading = steps.length === 0 ? 'Nothing would change.' : 'A dry run. This would change:';
  print(heading, ...stepLines(steps), ...notes);
  return 0;
}

export function stepLines(steps: readonly Step[]): string[] {
  const reported = steps.filter(({ target }) => target);
  return columns(reported.map(({ target, change }) => [must(target), style.dim(change ?? '')]));
}
