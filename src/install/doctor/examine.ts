import { loadProject, type Project } from '../../core/project.ts';
import type { Finding } from '../../core/setup.ts';
import { judgeWaiting } from '../../gate/judge.ts';
import { isMissing } from '../../gate/verdict.ts';
import type { Repo } from '../../git/repo.ts';
import { git } from '../../git/run.ts';
import { isDefined, must } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { explain } from '../../system/errors.ts';
import { plural } from '../../system/text.ts';
import { isOlder } from '../../system/version.ts';
import { hasPrepare, locateInstall } from '../package-json.ts';
import { planInstall } from '../plan.ts';
import type { CheckResult } from './finding.ts';
import { errorFinding, repairCommand, warningFinding } from './finding.ts';
import { checkHooks } from './hooks.ts';
import { checkLinks } from './links.ts';
import { checkIgnoredLogs, checkLetterCase, checkLogs, checkSavedStubs } from './logs.ts';

// From this version on, a walk whose revisions are all missing does not fall back on HEAD.
const OLDEST_GIT = '2.29';

/** Runs every check. One that cannot run is itself a finding, and does not stop the rest. */
export async function examine(repo: Repo): Promise<CheckResult[]> {
  let project: Project | undefined;
  const config = await runCheck('config', async () => {
    project = loadProject(repo);
    return { healthy: `config valid, with the logs ${project.config.logs.join(', ')}`, findings: [] };
  });
  const hooks = await runCheck('hooks', () => checkHooks(repo));
  const checks = [...(await runCheck('git', () => checkGit(repo))), ...hooks];
  if (!project) return [...checks, ...config];
  const hooksWork = hooks.every(({ findings }) => findings.length === 0);
  if (hooksWork) checks.push(...(await runCheck('install', () => checkInstall(must(project)))));
  return [...checks, ...config, ...(await checkProject(project))];
}

async function checkProject(project: Project): Promise<CheckResult[]> {
  return [
    ...(await runCheck('logs', () => checkLogs(project))),
    ...(await runCheck('logs', () => checkFormats(project))),
    ...(await runCheck('ignored', () => checkIgnoredLogs(project))),
    ...(await runCheck('case', async () => checkLetterCase(project))),
    ...(await runCheck('links', () => checkLinks(project))),
    ...(await runCheck('memory', () => checkBranch(project))),
  ];
}

async function checkBranch(project: Project): Promise<CheckResult[]> {
  const verdict = await judgeWaiting(project);
  const waiting = verdict.commits.filter(isMissing).length;
  const message = `${plural(waiting, 'commit')} on this branch ${waiting === 1 ? 'has' : 'have'} no record yet.`;
  const findings = waiting > 0 ? [warningFinding('memory', message, command('status'))] : [];
  return [{ findings }, checkSavedStubs(project, verdict)];
}

async function checkFormats(project: Project): Promise<CheckResult> {
  const findings = await Promise.all(project.formats.map((format) => format.checkHealth?.(project) ?? []));
  return { findings: findings.flat() };
}

async function runCheck(
  name: string,
  check: () => Promise<CheckResult | CheckResult[]>,
): Promise<CheckResult[]> {
  try {
    return [await check()].flat();
  } catch (error) {
    const known = explain(error);
    if (!known) throw error;
    const message = [known.message, known.remedy, 'Then check again.'].filter(Boolean).join(' ');
    return [{ findings: [errorFinding(name, message, command('doctor'))] }];
  }
}

async function checkGit(repo: Repo): Promise<CheckResult> {
  const version = /\d+\.\d+/.exec(await git(repo, ['version']))?.[0] ?? OLDEST_GIT;
  if (!isOlder(version, OLDEST_GIT)) return { findings: [] };
  const message = `git ${version} is too old. Install ${OLDEST_GIT} or later, and see that it is first on PATH.`;
  return { findings: [errorFinding('git', message, 'git --version')] };
}

/** Whatever a repair would change, beyond what keeps the hooks from running: a lost copy, an old shim, the merge driver. */
async function checkInstall(project: Project): Promise<CheckResult> {
  const { repo } = project;
  const { host, steps } = await planInstall(project, { repair: true });
  const findings: Finding[] = [];
  const targets = steps.map(({ target }) => target).filter(isDefined);
  if (targets.length > 0) {
    const message = `These parts of the set-up are missing, or differ from what this release of loghooks writes: ${targets.join(', ')}`;
    findings.push(warningFinding('install', message, repairCommand(repo)));
  }
  if (host.reliesOnPrepare && !hasPrepare(await locateInstall(repo))) {
    const message = 'The "prepare" script no longer runs loghooks, so new clones are not set up.';
    findings.push(warningFinding('install', message, command('install --husky')));
  }
  return { findings };
}
