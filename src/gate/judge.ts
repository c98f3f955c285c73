import { fixKind, waiverInMessage } from '../core/commit-message.ts';
import { isError } from '../core/lint/problems.ts';
import { formatOf, type Project } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { groupBy, unique } from '../system/collections.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { oneLine } from '../system/text.ts';
import { type Link, linkInCommit, linkRecords, readLocalRecords } from './coverage.ts';
import { findAlwaysExempt, findTrivial } from './exempt.ts';
import { findForeign } from './foreign.ts';
import { findGuardProblems } from './guards.ts';
import { findLostRecords } from './lost-records.ts';
import { findPushProblems } from './push-problems.ts';
import { pushedRecords, readPushedLogs } from './pushed-logs.ts';
import { judgeRemovedRecords } from './removed-records.ts';
import type { Scope } from './scope.ts';
import { waitingScope } from './scope.ts';
import { fixKindOfSquash, squashWarnings } from './squashes.ts';
import { noteUncommitted } from './uncommitted.ts';
import type { Judged, Verdict } from './verdict.ts';
import { findNeeds, isAccepted, isMissing, logsToAskFor } from './verdict.ts';

const COVERED = {
  sha: 'cited by its SHA',
  fingerprint: 'cited by its fingerprint',
  squash: 'it adds the record of the commits squashed into it',
  time: 'a record was written within a day of it, and since the last push',
  contents: 'it contains the changes of a cited commit',
  added: 'it adds its own record',
};

/**
 * Gives each commit of a scope its state, and finds what the commits add to the logs that may not be pushed.
 * `quick` gets `ok` right, but may call a copy covered where it is exempt.
 */
export function judge(project: Project, scope: Scope, quick = false): Promise<Verdict> {
  return withProgress('checking the commits', async () => {
    const verdict = await reachVerdict(project, scope, quick);
    return judgeRemovedRecords(project, verdict, (wider) => reachVerdict(project, wider, false));
  });
}

/** The whole verdict on a push: that of `judge`, and the guards. */
export async function judgePush(project: Project, scope: Scope, quick = false): Promise<Verdict> {
  const [verdict, broken] = await Promise.all([
    judge(project, scope, quick),
    findGuardProblems(project, scope),
  ]);
  return { ...verdict, problems: [...verdict.problems, ...broken], ok: verdict.ok && broken.length === 0 };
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
    findAlwaysExempt(project, commits),
  ]);
  const records = [...logs.flatMap(pushedRecords), ...(await readLocalRecords(project, scope))];
  const links = groupBy(
    [...(await linkRecords(project, records, scope)), ...linkInCommit(logs, records)],
    (link) => link.commit,
  );
  let lost = await findLostRecords(project, scope, logs, inherited);
  const judgeOne = (commit: Commit) =>
    judgeCommit(project, commit, exemptions.get(commit), links.get(commit) ?? []);
  // Only diffs that could block are read, and a trivial commit that has a record or a waiver is shown with it.
  const open = commits.filter((commit) => isMissing(judgeOne(commit)));
  for (const [commit, reason] of await findTrivial(project, open)) exemptions.set(commit, reason);
  const decide = async (): Promise<Verdict> => {
    const judged = commits.map(judgeOne);
    const problems = [...(await findPushProblems(project, scope, logs, inherited)), ...lost.filter(isError)];
    const ok = isAccepted(judged, problems);
    const squashes = judged.flatMap((each) => squashWarnings(project, each, links.get(each.commit) ?? []));
    const warnings = [...lost.filter((each) => !isError(each)), ...squashes];
    return { scope, commits: judged, problems, warnings, records, logs, ok };
  };
  let verdict = await decide();
  if (!verdict.ok && logs.some((log) => log.isShortened)) return reachVerdict(project, scope, quick, false);
  // This search walks reflogs and the remote's history, and can only turn a refusal into a pass.
  const foreign = quick && verdict.ok ? [] : [...(await findForeign(project, verdict))];
  for (const [commit, reason] of foreign) {
    exemptions.set(commit, exemptions.get(commit) ?? reason);
    inherited.add(commit);
  }
  if (foreign.length > 0 && lost.length > 0) lost = await findLostRecords(project, scope, logs, inherited);
  if (foreign.length > 0) verdict = await decide();
  await noteUncommitted(project, verdict.commits.filter(isMissing), scope);
  return verdict;
}

export function judgeCommit(
  project: Project,
  commit: Commit,
  exemption: string | undefined,
  links: Link[],
): Judged {
  const fix = fixKind(commit, project.config);
  const all = unique(links.map((link) => link.record));
  const waivers = all.filter((record) => formatOf(project, record.path)?.role === 'waiver');
  const records = all.filter((record) => !waivers.includes(record));
  const base = { commit, fix, records, needs: [], uncommitted: [] };
  if (exemption) return { ...base, state: 'exempt', reason: exemption };
  const needs = findNeeds(
    project,
    fixKindOfSquash(project, commit, links) ?? fix,
    records.map((record) => formatOf(project, record.path)),
  );
  // A squash that has records is covered by them, even if one of the commits in it was waived.
  const isCoveredSquash =
    needs.length === 0 &&
    links.every(({ record, how }) => how === 'squash' || how === 'added' || !waivers.includes(record));
  const waiverReason = (isCoveredSquash ? undefined : waivers[0]?.reason) ?? waiverInMessage(commit.message);
  if (waiverReason) return { ...base, state: 'waived', reason: oneLine(waiverReason), records: all };
  if (needs.length === 0) return { ...base, state: 'covered', reason: COVERED[links[0]?.how ?? 'sha'] };
  const reason = logsToAskFor(needs)
    .map((format) => `no ${format.label} entry`)
    .join(', ');
  return { ...base, state: 'missing', needs, reason };
}

/** The verdict on the commits of this branch that a new record could cover. */
export async function judgeWaiting(project: Project): Promise<Verdict> {
  return judge(project, await waitingScope(project));
}
