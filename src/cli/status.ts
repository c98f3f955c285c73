import type { Command } from 'commander';
import workflow from '../../templates/github-workflow.yml?raw';
import { problemsJson } from '../core/lint/report.ts';
import { listLocalLogs } from '../core/local-logs.ts';
import { openProject, type Project } from '../core/project.ts';
import { findReader, refusalLines, warningLines } from '../gate/blocked-push.ts';
import { annotate } from '../gate/ci/annotations.ts';
import { findRange } from '../gate/ci/range.ts';
import { isMissing, type Judged, judge, type Verdict } from '../gate/judge.ts';
import { baseScope, branchScope } from '../gate/scope.ts';
import { commitCells } from '../gate/waiting.ts';
import { ignoredPaths } from '../git/worktree.ts';
import { unique } from '../system/collections.ts';
import type { ExitCode } from '../system/errors.ts';
import { columns, limit } from '../system/terminal/layout.ts';
import { print, printJson, style, warn } from '../system/terminal/output.ts';
import { plural, truncate } from '../system/text.ts';
import { act, define, JSON_FLAG, type JsonOption } from './define.ts';

interface StatusOptions extends JsonOption {
  base?: string;
}

const COLOURS = { covered: style.green, waived: style.cyan, exempt: style.dim, missing: style.red };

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
  const verdict = await judge(
    project,
    await (options.base === undefined ? branchScope(project) : baseScope(project, options.base)),
  );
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
  const { base, behind } =
    options.base === undefined ? await findRange(project.repo) : { base: options.base, behind: [] };
  const verdict = await judge(project, await baseScope(project, base, behind));
  const blocks = project.config.gate.mode === 'block';
  const annotations =
    process.env.GITHUB_ACTIONS === 'true' ? annotate(verdict, blocks ? 'error' : 'warning') : [];
  if (options.json) printJson(verdictJson(verdict));
  else print(...(await verdictLines(project, verdict, base)), ...annotations);
  const local = await listLocalLogs(project);
  for (const format of project.formats.filter(({ isLocal }) => isLocal)) {
    const [folder = ''] = format.roots;
    if (local.some(format.owns) || (await ignoredPaths(project, [`${folder}/x.log`])).length > 0)
      warn(`Git ignores ${folder}, so CI cannot see it.`);
  }
  return verdict.ok || !blocks ? 0 : 1;
}

function verdictJson({ ok, commits, problems, warnings }: Verdict) {
  return {
    ok,
    commits: commits.map(({ commit: { sha, subject }, state, reason, fix, records }) => ({
      sha,
      subject,
      state,
      reason,
      fix,
      records: unique(records.map((record) => record.path)),
    })),
    problems: problemsJson(problems),
    warnings: problemsJson(warnings),
  };
}

async function verdictLines(project: Project, verdict: Verdict, base: string | undefined): Promise<string[]> {
  const { commits, scope } = verdict;
  const name = scope.tips[0]?.name ?? 'This branch';
  if (commits.length === 0)
    return [base ? `${name} has no commits beyond ${base}.` : `${name} has no commits to push.`];
  const settled = limit(
    columns(
      commits
        .filter((judged) => !isMissing(judged))
        .toReversed()
        .map(row),
    ),
    30,
  )
    .toReversed()
    .concat(warningLines(verdict));
  if (verdict.ok)
    return [
      ...settled,
      `${style.green('Ready.')} ${plural(commits.length, 'commit')} on ${name}, and none lacks memory.`,
    ];
  const { mode } = project.config.gate;
  const lenient = mode === 'block' ? [] : [style.dim(`gate.mode is "${mode}", so this blocks nothing.`)];
  return [
    ...settled,
    ...refusalLines(project, verdict, await findReader(project, base !== undefined)),
    ...lenient,
  ];
}

function row({ commit, state, reason, records }: Judged): string[] {
  const detail =
    state === 'covered' ? unique(records.map((record) => record.id ?? record.title)).join(', ') : reason;
  return [...commitCells(commit), COLOURS[state](state), style.dim(truncate(detail, 50))];
}
