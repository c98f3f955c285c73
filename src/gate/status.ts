import { problemsJson } from '../core/lint/problems.ts';
import type { Project } from '../core/project.ts';
import type { StatusResult } from '../core/results.ts';
import { unique } from '../system/collections.ts';
import { clip, columns, limit } from '../system/terminal/layout.ts';
import { style } from '../system/terminal/output.ts';
import { plural } from '../system/text.ts';
import { refusalLines, warningLines } from './blocked-push.ts';
import { commitCells } from './commit-rows.ts';
import { judgePush } from './judge.ts';
import { findReader } from './reader.ts';
import { baseScope, branchScope } from './scope.ts';
import type { Judged, Verdict } from './verdict.ts';
import { isMissing } from './verdict.ts';

/** The verdict on this branch's outgoing commits, or with a base, on all of `base..HEAD`. */
export async function judgeBranch(project: Project, base?: string): Promise<Verdict> {
  return judgePush(project, await (base === undefined ? branchScope(project) : baseScope(project, { base })));
}

const COLOURS = { covered: style.green, waived: style.cyan, exempt: style.dim, missing: style.red };

export function verdictJson({ ok, commits, problems, warnings }: Verdict): StatusResult {
  return {
    version: 1,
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

/** What `status` and `check` print. */
export async function verdictLines(
  project: Project,
  verdict: Verdict,
  base: string | undefined,
): Promise<string[]> {
  const { commits, scope } = verdict;
  const name = scope.tips[0]?.name ?? 'This branch';
  if (commits.length === 0) return [`${name} has no commits ${base ? `beyond ${base}` : 'to push'}.`];
  const newestFirst = commits.filter((judged) => !isMissing(judged)).reverse();
  const lines = [...limit(columns(newestFirst.map(row)), 30).reverse(), ...warningLines(verdict)];
  const ready = `${style.green('Ready.')} ${plural(commits.length, 'commit')} on ${name}, and none lacks a record.`;
  if (verdict.ok) return [...lines, ready];
  lines.push(...(await refusalLines(project, verdict, await findReader(project, base !== undefined))));
  const { mode } = project.config.gate;
  if (mode !== 'block') lines.push(style.dim(`gate.mode is "${mode}", so the push will not be blocked.`));
  return lines;
}

function row({ commit, state, reason, records }: Judged): string[] {
  const detail =
    state === 'covered' ? unique(records.map((record) => record.id ?? record.title)).join(', ') : reason;
  return [...commitCells(commit), COLOURS[state](state), style.dim(clip(detail, 50))];
}
