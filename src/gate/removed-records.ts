import { citedOnlyIn } from '../core/links/record-changes.ts';
import type { Resolution } from '../core/links/resolve.ts';
import { resolveRecords } from '../core/links/resolve.ts';
import type { Problem } from '../core/lint/problems.ts';
import { isLogCommit } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { writeCommand } from '../core/remedies.ts';
import type { Commit } from '../git/commits.ts';
import { findUnreachable, shasOf, shortSha } from '../git/commits.ts';
import { mergedArgs } from '../git/refs.ts';
import { isDefined, must, unique } from '../system/collections.ts';
import { quoted } from '../system/text.ts';
import { isRevert, isUndone, readSince } from './reverts.ts';
import type { Scope } from './scope.ts';
import { distinctTips, reachedFrom } from './scope.ts';
import type { Judged, Verdict } from './verdict.ts';
import { isAccepted, isMissing } from './verdict.ts';

/**
 * Judges the work whose records a push takes away, pushed or not. After a revert of just the record, the work was
 * probably meant, so it needs a revert or a record. An author may delete a record under review, and is only told.
 */
export async function judgeRemovedRecords(
  project: Project,
  asFound: Verdict,
  judgeScope: (scope: Scope) => Promise<Verdict>,
): Promise<Verdict> {
  const verdict = exemptRevertedWithRecord(asFound);
  const { scope, logs } = verdict;
  const removals = logs
    .flatMap((log) => log.touches)
    .filter(({ commit, befores }) => befores.length > 0 && isLogCommit(project, commit))
    .map(({ commit, befores, after }) => {
      const before = befores.flatMap((version) => version.parsed().records);
      const kept = [after?.parsed().records ?? [], isRevert(commit) ? [] : verdict.records].flat();
      return { commit, records: citedOnlyIn(before, kept) };
    })
    .filter(({ records }) => records.length > 0);
  if (removals.length === 0) return verdict;
  const commits = new Map(verdict.commits.map((judged) => [judged.commit.sha, judged]));
  const warnings = [...verdict.warnings];
  for (const tip of distinctTips(scope)) {
    const reached = new Set(reachedFrom(tip.sha, scope.commits));
    const own = removals.filter(({ commit }) => reached.has(commit));
    const reverted = new Set(own.filter(({ commit }) => isRevert(commit)).flatMap(({ records }) => records));
    const resolutions = await resolveRecords(
      project,
      own.flatMap(({ records }) => records),
      { tips: [tip.sha] },
    );
    const shasIn = (wanted: Resolution[]) => unique(wanted.map(({ sha }) => sha).filter(isDefined));
    const blocking = shasIn(resolutions.filter(({ cited }) => reverted.has(cited.record)));
    const pushed = shasIn(resolutions).filter((sha) => !commits.has(sha));
    const shas = unique([
      ...blocking,
      ...(await findUnreachable(project, pushed, await mergedArgs(project))),
    ]);
    if (shas.length === 0) continue;
    // Another record, or a revert, may be anywhere after the work.
    const wider = await readSince(project, tip.sha, shas);
    for (const judged of (await judgeScope({ ...scope, tips: [tip], commits: wider })).commits) {
      const { sha } = judged.commit;
      if (!shas.includes(sha) || !isMissing(judged)) continue;
      if (isUndone(judged.commit, wider)) {
        if (commits.has(sha)) commits.set(sha, asReverted(judged));
      } else if (blocking.includes(sha)) {
        const { commit } = commits.get(sha) ?? judged;
        commits.set(sha, {
          ...judged,
          commit,
          reason: `${judged.reason}, as only its record was reverted`,
          recordRevertedOn: tip.sha,
        });
      } else
        warnings.push(
          removalWarning(judged, must(resolutions.find((each) => each.sha === sha)).cited.record),
        );
    }
  }
  const known = new Set(shasOf(scope.commits));
  const judged = [...commits.values()].sort(
    (a, b) => Number(known.has(a.commit.sha)) - Number(known.has(b.commit.sha)),
  );
  return {
    ...verdict,
    commits: judged,
    warnings,
    ok: isAccepted(judged, verdict.problems),
  };
}

/** A record that was committed together with its work is removed when that commit is reverted. */
function exemptRevertedWithRecord(verdict: Verdict): Verdict {
  const { scope, logs, problems } = verdict;
  if (verdict.ok || !scope.commits.some(isRevert)) return verdict;
  const withLog = new Set(logs.flatMap(({ touches }) => touches).map(({ commit }) => commit));
  const histories = scope.tips.map(({ sha }) => reachedFrom(sha, scope.commits));
  const isReverted = (commit: Commit) =>
    withLog.has(commit) &&
    histories.every((history) => !history.includes(commit) || isUndone(commit, history));
  const commits = verdict.commits.map((judged) =>
    isMissing(judged) && isReverted(judged.commit) ? asReverted(judged) : judged,
  );
  return { ...verdict, commits, ok: isAccepted(commits, problems) };
}

function asReverted(judged: Judged): Judged {
  return { ...judged, state: 'exempt', reason: 'reverted with its record', needs: [] };
}

function removalWarning({ commit, needs }: Judged, { path }: LogRecord): Problem {
  const sha = shortSha(commit.sha);
  const message = `This push removes the record of ${sha} ${quoted(commit.subject)}, which has no other record.`;
  const remedy = needs[0] && writeCommand(needs[0], [sha]);
  return { file: path, line: 1, rule: 'record-removed', severity: 'warning', message, remedy };
}
