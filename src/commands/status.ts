import type { Command } from 'commander';
import { unique } from '../base/collections.ts';
import type { ExitCode } from '../base/errors.ts';
import { plural, truncate } from '../base/text.ts';
import { findReader, refusalLines } from '../drafting/verdict-lines.ts';
import { commitCells } from '../drafting/waiting.ts';
import { isMissing, type Judged, judge, type Verdict } from '../gate/judge.ts';
import { branchScope } from '../gate/scope.ts';
import { problemsJson } from '../lint/report.ts';
import { openProject, type Project } from '../project/project.ts';
import { columns, limit } from '../terminal/layout.ts';
import { print, printJson, style } from '../terminal/output.ts';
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
}

async function status(options: StatusOptions): Promise<ExitCode> {
  const project = await openProject();
  const verdict = await judge(project, await branchScope(project, options.base));
  if (options.json) printJson(verdictJson(verdict));
  else print(...(await verdictLines(project, verdict, options.base)));
  return 0;
}

function verdictJson({ ok, commits, problems }: Verdict) {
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
  ).toReversed();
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
