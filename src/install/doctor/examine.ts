import { loadProject, type Project } from '../../core/project.ts';
import { judge } from '../../gate/judge.ts';
import { waitingScope } from '../../gate/scope.ts';
import { isMissing } from '../../gate/verdict.ts';
import type { Repo } from '../../git/repo.ts';
import { command } from '../../system/command.ts';
import { explain } from '../../system/errors.ts';
import { plural } from '../../system/text.ts';
import type { Checked } from './finding.ts';
import { checkHooks } from './hooks.ts';
import { checkGit, checkInstall } from './install.ts';
import { checkLinks } from './links.ts';
import { checkIgnoredLogs, checkKeptStubs, checkLogs } from './logs.ts';

/** Runs every check. One that cannot run is itself a finding, and does not stop the rest. */
export async function examine(repo: Repo): Promise<Checked[]> {
  let project: Project | undefined;
  const config = await attempt('config', () => {
    project = loadProject(repo);
    return { healthy: `config valid, with the logs ${project.config.logs.join(', ')}`, findings: [] };
  });
  const hooks = await attempt('hooks', () => checkHooks(repo));
  const isSound = hooks.every(({ findings }) => findings.length === 0);
  const install = project && isSound ? await attempt('install', () => checkInstall(project as Project)) : [];
  return [
    ...(await attempt('git', () => checkGit(repo))),
    ...hooks,
    ...install,
    ...config,
    ...(project ? await examineProject(project) : []),
  ];
}

async function examineProject(project: Project): Promise<Checked[]> {
  return [
    ...(await attempt('logs', () => checkLogs(project))),
    ...(await attempt('logs', () => examineHealth(project))),
    ...(await attempt('ignored', () => checkIgnoredLogs(project))),
    ...(await attempt('links', () => checkLinks(project))),
    ...(await attempt('memory', () => examineBranch(project))),
  ];
}

async function examineBranch(project: Project): Promise<Checked[]> {
  const verdict = await judge(project, await waitingScope(project));
  const waiting = verdict.commits.filter(isMissing).length;
  const message = `${plural(waiting, 'commit')} on this branch ${waiting === 1 ? 'is' : 'are'} waiting for memory.`;
  const findings =
    waiting > 0
      ? [{ check: 'memory', severity: 'warning' as const, message, remedy: command('status') }]
      : [];
  return [{ findings }, checkKeptStubs(project, verdict)];
}

async function examineHealth(project: Project): Promise<Checked> {
  const findings = await Promise.all(project.formats.map((format) => format.checkHealth?.(project) ?? []));
  return { findings: findings.flat() };
}

async function attempt(check: string, run: () => Promise<Checked | Checked[]> | Checked): Promise<Checked[]> {
  try {
    return [await run()].flat();
  } catch (error) {
    const known = explain(error);
    if (!known) throw error;
    return [
      {
        findings: [
          {
            check,
            severity: 'error',
            message: [known.message, known.remedy].filter(Boolean).join(' '),
            remedy: command('doctor'),
          },
        ],
      },
    ];
  }
}
