import { appendFileSync } from 'node:fs';
import type { Command } from 'commander';
import workflow from '../../templates/github-workflow.yml?raw';
import { listLocalLogs } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import { openProject } from '../core/project.ts';
import { annotate, findRange } from '../gate/ci.ts';
import { judgePush } from '../gate/judge.ts';
import { baseScope } from '../gate/scope.ts';
import { judgeBranch, verdictJson, verdictLines } from '../gate/status.ts';
import type { Verdict } from '../gate/verdict.ts';
import { ignoredPaths } from '../git/worktree.ts';
import { describeHooksOff } from '../install/hooks-off.ts';
import type { ExitCode } from '../system/errors.ts';
import { errorMessage } from '../system/errors.ts';
import { BRAND, print, printJson, style, warn } from '../system/terminal/output.ts';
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
  const hooksOff = await describeHooksOff(project.repo);
  if (options.json) printJson({ ...verdictJson(verdict), hooksOff });
  else
    print(
      ...(await verdictLines(project, verdict, options.base)),
      ...(hooksOff ? [style.yellow(hooksOff)] : []),
    );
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
  await writeJobSummary(project, verdict);
  const local = await listLocalLogs(project);
  for (const format of project.formats.filter(({ isLocal }) => isLocal)) {
    const [folder = ''] = format.roots;
    if (local.some(format.owns) || (await ignoredPaths(project, [`${folder}/x.log`])).length > 0)
      warn(`Git ignores ${folder}, so CI cannot see it.`);
  }
  return verdict.ok || !blocks ? 0 : 1;
}

/**
 * GitHub Actions shows what a step appends to this file, and needs no token for it. The verdict stands without it:
 * https://docs.github.com/en/actions/reference/workflows-and-actions/workflow-commands#adding-a-job-summary
 */
async function writeJobSummary(project: Project, verdict: Verdict): Promise<void> {
  const { GITHUB_ACTIONS, GITHUB_STEP_SUMMARY } = process.env;
  if (GITHUB_ACTIONS !== 'true' || !GITHUB_STEP_SUMMARY) return;
  try {
    const { makeBrief } = await import('../read/report/brief.ts');
    const { briefMarkdown } = await import('../read/report/markdown.ts');
    appendFileSync(GITHUB_STEP_SUMMARY, `\n${briefMarkdown(await makeBrief(project, verdict))}\n`);
  } catch (error) {
    warn(`${BRAND}: the report was not added to the job summary: ${errorMessage(error)}`);
  }
}
