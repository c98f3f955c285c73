import { appendFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { listLocalLogs } from '../core/logs.ts';
import { programSpeller } from '../core/program-name.ts';
import type { Project } from '../core/project.ts';
import { openProject } from '../core/project.ts';
import { annotate, findRange } from '../gate/ci.ts';
import { judgePush } from '../gate/judge.ts';
import { baseScope } from '../gate/scope.ts';
import { judgeBranch, verdictJson, verdictLines } from '../gate/status.ts';
import type { Verdict } from '../gate/verdict.ts';
import { findRepo } from '../git/repo.ts';
import { ignoredPaths } from '../git/worktree.ts';
import { describeHooksOff } from '../install/hooks-off.ts';
import type { CiService } from '../install/workflow.ts';
import { command } from '../system/command.ts';
import type { ExitCode } from '../system/errors.ts';
import { errorMessage } from '../system/errors.ts';
import { runContext } from '../system/run-context.ts';
import { BRAND, print, printJson, style, warn } from '../system/terminal/output.ts';
import { act, define, JSON_FLAG, type JsonOption } from './define.ts';

interface StatusOptions extends JsonOption {
  base?: string;
}

export function defineStatus(program: Command): void {
  define(
    program,
    'status',
    'show whether a push of this branch would be accepted, and which commits still need a record',
    'status --base origin/main',
  )
    .option('--base <ref>', 'look at every commit in <ref>..HEAD, even those that are already pushed')
    .option(...JSON_FLAG)
    .action(act(status));
  define(
    program,
    'check',
    'for CI: fail if a commit of this branch needs a record, or adds an invalid one',
    'check --base origin/main',
  )
    .option(
      '--base <ref>',
      "check the commits in <ref>..HEAD (default: the pull request's target, or else the default branch)",
    )
    .addOption(
      new Option('--print-workflow [service]', 'print a CI workflow that runs this check in this repository')
        .choices(['github', 'gitlab'])
        .preset('github'),
    )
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

async function check(options: StatusOptions & { printWorkflow?: CiService }): Promise<ExitCode> {
  if (options.printWorkflow) return printWorkflow(options.printWorkflow);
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
      warn(`Git ignores ${folder}, so CI cannot see the records in it.`);
  }
  return verdict.ok || !blocks ? 0 : 1;
}

async function printWorkflow(service: CiService): Promise<ExitCode> {
  const { makeWorkflow } = await import('../install/workflow.ts');
  const repo = await findRepo();
  const { text, lacksCopy } = await makeWorkflow(repo, service);
  print(text.trimEnd());
  runContext().spellProgram = programSpeller(repo);
  if (lacksCopy)
    warn(
      `${BRAND}: this workflow runs a copy of loghooks that is committed under .loghooks/, and there is none yet.`,
      `Add the copy, then commit it:  ${command('install --vendor')}`,
    );
  return 0;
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
