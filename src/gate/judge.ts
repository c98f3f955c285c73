import { type FixKind, fixKind, waiverInMessage } from '../core/commit-message.ts';
import type { LogFormat } from '../core/format.ts';
import type { Problem } from '../core/lint/problems.ts';
import { isError } from '../core/lint/problems.ts';
import { formatOf, type Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { groupBy, unique } from '../system/collections.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { oneLine } from '../system/text.ts';
import { linkByTime, readLocalRecords } from './by-time.ts';
import { findCopies } from './copies.ts';
import { type Link, linkRecords } from './coverage.ts';
import { findLostRecords } from './lost-records.ts';
import { findExempt, findNeeds } from './needs.ts';
import { findPushProblems, type PushProblem } from './push-problems.ts';
import { pushedRecords, readPushedLogs } from './pushed-logs.ts';
import type { Scope } from './scope.ts';
import { noteUncommitted } from './uncommitted.ts';

export type State = 'exempt' | 'waived' | 'covered' | 'missing';

const COVERED = {
  sha: 'cited by its SHA',
  fingerprint: 'cited by its fingerprint',
  squash: 'it adds the record of the commits squashed into it',
  time: 'memory was written within a day of it, and since the last push',
  contents: 'it holds a cited commit',
};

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
  ok: boolean;
}

/**
 * Gives each commit of a scope its state, and finds what the commits add to the logs that may not be pushed.
 * `quick` gets `ok` right, but may call a copy covered where it is exempt.
 */
export function judge(project: Project, scope: Scope, quick = false): Promise<Verdict> {
  return withProgress('judging the commits', () => reachVerdict(project, scope, quick));
}

async function reachVerdict(
  project: Project,
  scope: Scope,
  quick: boolean,
  mayShorten = quick,
): Promise<Verdict> {
  const commits = scope.commits.toReversed();
  const [logs, { exemptions, inherited }] = await Promise.all([
    readPushedLogs(project, scope, mayShorten),
    findExempt(project, commits),
  ]);
  const records = [...logs.flatMap(pushedRecords), ...(await readLocalRecords(project, scope))];
  const found = [
    ...(await linkRecords(project, records, scope)),
    ...(await linkByTime(project, records, scope)),
  ];
  const links = groupBy(found, (link) => link.commit);
  const judgeAll = () =>
    commits.map((commit) => judgeCommit(project, commit, exemptions.get(commit), links.get(commit) ?? []));
  const lost = await findLostRecords(project, scope, logs, inherited);
  const findProblems = async () => [
    ...(await findPushProblems(logs, (commit) => inherited.has(commit))),
    ...lost.filter(isError),
  ];
  let [judged, problems] = [judgeAll(), await findProblems()];
  const isRefused = problems.length > 0 || judged.some(isMissing);
  if (isRefused && logs.some((log) => log.isShortened)) return reachVerdict(project, scope, quick, false);
  // Looking for copies walks the remote's history, and can only turn a refusal into a pass.
  if (!quick || isRefused) {
    const copies = await findCopies(
      project,
      commits.filter((commit) => commit.parents.length < 2 && commit.changes.length > 0),
      scope,
    );
    for (const [copy, original] of copies) {
      exemptions.set(copy, exemptions.get(copy) ?? `a copy of ${shortSha(original.sha)}`);
      inherited.add(copy);
    }
    if (copies.size > 0) [judged, problems] = [judgeAll(), await findProblems()];
  }
  await noteUncommitted(project, judged.filter(isMissing), scope);
  const warnings = lost.filter((problem) => !isError(problem));
  return {
    scope,
    commits: judged,
    problems,
    warnings,
    records,
    ok: problems.length === 0 && !judged.some(isMissing),
  };
}

export function isMissing(judged: Judged): boolean {
  return judged.state === 'missing';
}

function judgeCommit(project: Project, commit: Commit, exemption: string | undefined, links: Link[]): Judged {
  const fix = fixKind(commit, project.config);
  const all = unique(links.map((link) => link.record));
  const waivers = all.filter((record) => formatOf(project, record.path)?.role === 'waiver');
  const records = all.filter((record) => !waivers.includes(record));
  const base = { commit, fix, records, needs: [], uncommitted: [] };
  if (exemption) return { ...base, state: 'exempt', reason: exemption };
  const needs = findNeeds(
    project,
    fix,
    records.map((record) => formatOf(project, record.path)),
  );
  // A waiver for one commit of a squash does not outrank the record of the rest.
  const outranked =
    records.length > 0 && links.every(({ record, how }) => how === 'squash' || !waivers.includes(record));
  const excuse =
    (outranked && needs.length === 0 ? undefined : waivers[0]?.reason) ?? waiverInMessage(commit.message);
  if (excuse) return { ...base, state: 'waived', reason: oneLine(excuse), records: all };
  if (needs.length === 0) return { ...base, state: 'covered', reason: COVERED[links[0]?.how ?? 'sha'] };
  return {
    ...base,
    state: 'missing',
    needs,
    reason: needs.map((format) => `no ${format.label} entry`).join(', '),
  };
}
