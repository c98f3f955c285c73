import type { FixKind } from '../core/commit-message.ts';
import type { LogFormat } from '../core/format.ts';
import type { Problem } from '../core/lint/problems.ts';
import type { Project } from '../core/project.ts';
import { fixFormat, primaryFormat } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import type { PushedLog } from './pushed-logs.ts';
import type { Scope } from './scope.ts';

export type State = 'exempt' | 'waived' | 'covered' | 'missing';

export interface Judged {
  commit: Commit;
  state: State;
  reason: string;
  fix: FixKind;
  records: LogRecord[];
  /** The logs that it still needs a record in. */
  needs: LogFormat[];
  /** Log files that would meet a need if they were committed. */
  uncommitted: string[];
  /** Set when a revert took its record away: the tip that has that revert. The commit itself may be pushed already. */
  recordRevertedOn?: string;
}

export interface Verdict {
  scope: Scope;
  /** Oldest first. */
  commits: Judged[];
  problems: PushProblem[];
  /** What should be known, but blocks nothing. */
  warnings: Problem[];
  /** The valid records that the commits add or change. */
  records: LogRecord[];
  logs: PushedLog[];
  ok: boolean;
}
export function isMissing(judged: Judged): boolean {
  return judged.state === 'missing';
}

/** The commits that lack a record, oldest first. */
export function missingCommits({ commits }: Verdict): Commit[] {
  return commits.filter(isMissing).map(({ commit }) => commit);
}

/** The value of a verdict's `ok`. */
export function isAccepted(commits: readonly Judged[], problems: readonly PushProblem[]): boolean {
  return problems.length === 0 && !commits.some(isMissing);
}

/** The logs in which a commit needs a record, given those that have one. */
export function findNeeds(
  project: Project,
  fix: FixKind,
  has: readonly (LogFormat | undefined)[],
): LogFormat[] {
  const fixLog = fix === 'declared' && project.config.gate.fixNeedsDebugLog ? fixFormat(project) : undefined;
  const primary = primaryFormat(project);
  const needs = has.length === 0 ? [primary] : [];
  if (fixLog && ![...has, ...needs].some((format) => format?.role === 'fix')) needs.push(fixLog);
  return needs;
}

/** Of the logs in which a commit needs a record, those to ask for. A record in the log of fixes meets every need. */
export function logsToAskFor(needs: readonly LogFormat[]): LogFormat[] {
  const fixLogs = needs.filter(({ role }) => role === 'fix');
  return fixLogs.length > 0 ? fixLogs : [...needs];
}

export function needsFixRecord({ needs }: Judged): boolean {
  return needs.some(({ role }) => role === 'fix');
}

export interface PushProblem extends Problem {
  /** For a secret: the commit that adds it, which must not be pushed as it is. */
  commit?: Commit;
  /** For a guard: the lines that describe it, with the commands that resolve it. */
  explanation?: string[];
}
