import type { Command } from 'commander';
import workflow from '../../templates/github-workflow.yml?raw';
import { listLocalLogs } from '../core/logs.ts';
import { openProject } from '../core/project.ts';
import { annotate, findRange } from '../gate/ci.ts';
import { judgePush } from '../gate/judge.ts';
import { baseScope } from '../gate/scope.ts';
import { judgeBranch, verdictJson, verdictLines } from '../gate/status.ts';
import { ignoredPaths } from '../git/worktree.ts';
import type { ExitCode } from '../system/errors.ts';
import { print, printJson, warn } from '../system/terminal/output.ts';
import { act, define, JSON_FLAG, type JsonOption } from './define.ts';

interface StatusOptions extends JsonOption {
  base?: string;
}

export function defineStatus(program: Command): void {
  define(program, 'status', 'what the gate would say of this branch', 'status --base origin/main')
    .option('--base <ref>', 'judge all of <ref>..HEAD, pushed or not')
    .option(...JSON_FLAG)
    .action(act(status));
  define(program, 'check', "the gate's verdict on base..HEAD, for CI", 'check --base origin/main')
    .option('--base <ref>', 'default: from GitHub Actions or GitLab CI, else the default branch')
    .option('--print-workflow', 'print a GitHub Actions workflow that runs this check')
    .option(...JSON_FLAG)
    .action(act(check));
}

async function status(options: StatusOptions): Promise<ExitCode> {
  const project = await openProject();
  const verdict = await judgeBranch(project, options.base);
  if (options.json) printJson(verdictJson(verdict));
  else print(...(await verdictLines(project, verdict, options.base)));
  return 0;
}

async function check(options: StatusOptions & { printWorkflow?: boolean }): Promise<ExitCode> {
  if (options.printWorkflow) {
    print(workflow.trimEnd());
    return 0;
  }
  const project = await openProject();
  const range = options.base === undefined ? await findRange(project.repo) : { base: options.base };
  const verdict = await judgePush(project, await baseScope(project, range));
  const blocks = project.config.gate.mode === 'block';
  const annotations =
    process.env.GITHUB_ACTIONS === 'true' ? annotate(verdict, blocks ? 'error' : 'warning') : [];
  if (options.json) printJson(verdictJson(verdict));
  else print(...(await verdictLines(project, verdict, range.base)), ...annotations);
  const local = await listLocalLogs(project);
  for (const format of project.formats.filter(({ isLocal }) => isLocal)) {
    const [folder = ''] = format.roots;
    if (local.some(format.owns) || (await ignoredPaths(project, [`${folder}/x.log`])).length > 0)
      warn(`Git ignores ${folder}, so CI cannot see it.`);
  }
  return verdict.ok || !blocks ? 0 : 1;
}
