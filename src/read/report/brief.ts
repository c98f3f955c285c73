// What a reviewer needs to know of some commits.

import { withLogsInUse } from '../../core/detect.ts';
import { fullestShas } from '../../core/links/citations.ts';
import { isLogCommit } from '../../core/log-commit.ts';
import type { Project } from '../../core/project.ts';
import { formatOf, roleOf } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { contentKey, NOTES } from '../../core/record.ts';
import type { QueryRecords } from '../../core/records/index.ts';
import { openRecords } from '../../core/records/index.ts';
import type { ReportResult } from '../../core/results.ts';
import { judge, judgePush } from '../../gate/judge.ts';
import type { Scope } from '../../gate/scope.ts';
import { publishedParents } from '../../gate/scope.ts';
import { verdictJson } from '../../gate/status.ts';
import type { Judged, Verdict } from '../../gate/verdict.ts';
import { findNeeds, isMissing } from '../../gate/verdict.ts';
import type { Commit } from '../../git/commits.ts';
import { shasOf } from '../../git/commits.ts';
import { readChanges } from '../../git/graph.ts';
import { headSha } from '../../git/refs.ts';
import { askGit } from '../../git/run.ts';
import { groupBy, must } from '../../system/collections.ts';
import { oneLine } from '../../system/text.ts';
import { foundJson } from '../found.ts';
import type { Lesson } from '../lessons.ts';
import { describeLink, findLessonsFor, markLessons } from '../lessons.ts';
import { allRenames } from '../renames.ts';
import { explains, findExplanations } from '../why/explanations.ts';
import { joinByRecord, type RecordWithCommits } from './explained.ts';
import type { Selection } from './select.ts';
import { selectScope } from './select.ts';

export interface Brief {
  since: string | undefined;
  verdict: Verdict;
  /** Oldest first, and without log commits. */
  commits: Judged[];
  reasons: RecordWithCommits[];
  fixes: RecordWithCommits[];
  /** Earlier fixes whose lines the commits change. */
  lessons: Lesson[];
  waivers: { reason: string; commits: Commit[] }[];
  missing: Judged[];
}

// The most files whose lines are read for lessons. A hook reads fewer, as someone is waiting for it.
const MAX_FILES = 5000;

/** The `report` command. */
export async function reportOn(project: Project, selection: Selection): Promise<Brief> {
  const scope = await selectScope(project, selection);
  // A report on a period is about merged work, so it leaves out the checks that only a push gets.
  const verdict = await (selection.since ? judge : judgePush)(project, scope);
  return makeBrief(project, verdict, selection.since);
}

/** With `since`, the records of those days count too, though they cite no commit. */
export async function makeBrief(project: Project, verdict: Verdict, since?: string): Promise<Brief> {
  const reading = withLogsInUse(project);
  const query = await openRecords(reading);

  const isReason = (record: LogRecord) => record.log === NOTES || roleOf(reading, record) === 'work';
  const work = verdict.commits.filter(({ commit }) => !isLogCommit(project, commit));
  const commits = await withLaterRecords(reading, query, verdict.scope, work);
  const dated = since ? query((records) => records.find('dates', (date) => date >= since)) : [];
  const links = [
    ...commits.flatMap(({ commit, records }) => records.map((record) => ({ record, commits: [commit] }))),
    ...[...verdict.records, ...dated]
      .filter(({ obsolete }) => !obsolete)
      .map((record) => ({ record, commits: [] })),
  ];
  // The gate reads a record from a commit, and the readers read it from disk, where it may stand on another line.
  const listed = joinByRecord(links, contentKey).filter(({ record }) => record.reason);
  const own = new Set(listed.map(({ record }) => contentKey(record)));
  const waived = groupBy(
    commits.filter(({ state }) => state === 'waived'),
    ({ reason }) => reason,
  );
  return {
    since,
    verdict,
    commits,
    reasons: listed.filter(({ record }) => isReason(record)),
    fixes: listed.filter(({ record }) => roleOf(reading, record) === 'fix'),
    lessons: await findChangedLessons(reading, verdict.scope, (record) => !own.has(contentKey(record))),
    waivers: [...waived].map(([reason, judged]) => ({ reason, commits: judged.map(({ commit }) => commit) })),
    missing: commits.filter(isMissing),
  };
}

export function briefJson({
  since,
  verdict,
  commits,
  reasons,
  fixes,
  lessons,
  waivers,
  missing,
}: Brief): ReportResult {
  const recordOf = (record: LogRecord, shas: string[], reason: string, stale?: string) =>
    must(foundJson([{ record, commits: shas, reason, stale }]).records[0]);
  const listedJson = ({ record, commits }: RecordWithCommits) =>
    recordOf(
      record,
      shasOf(commits),
      commits.length > 0 ? 'it explains these commits' : 'it was written in this period',
    );
  const status = verdictJson({ ...verdict, commits });
  return {
    version: 1,
    ...(since && { since }),
    commits: status.commits,
    reasons: reasons.map(listedJson),
    fixes: fixes.map((fix) => ({
      ...listedJson(fix),
      cause: fix.record.reason,
      rule: fix.record.rule ?? '',
    })),
    lessons: lessons.map((lesson) => ({
      ...recordOf(lesson.record, fullestShas(lesson.record), describeLink(lesson), lesson.stale),
      rule: lesson.record.rule ?? '',
      file: lesson.path,
    })),
    waivers: waivers.map(({ reason, commits }) => ({ reason, commits: shasOf(commits) })),
    missing: missing.map(({ commit: { sha, subject }, reason }) => ({ sha, subject, reason })),
    problems: since ? [] : status.problems,
  };
}

/** A range that ends before HEAD may end before the log commit of its last work, too. */
async function withLaterRecords(
  project: Project,
  query: QueryRecords,
  scope: Scope,
  commits: Judged[],
): Promise<Judged[]> {
  if (scope.tips[0]?.sha === (await headSha(project))) return commits;
  const explanations = await findExplanations(
    project,
    query,
    commits.filter(isMissing).map(({ commit }) => commit),
  );
  return commits.map((judged): Judged => {
    const later = explanations
      .filter(({ about }) => about.includes(judged.commit))
      .map(({ record }) => record);
    const records = [...judged.records, ...later.filter((record) => explains(project, record))];
    const waiver = later.find((record) => roleOf(project, record) === 'waiver');
    if (waiver) return { ...judged, state: 'waived', reason: oneLine(waiver.reason) };
    const needs = findNeeds(
      project,
      judged.fix,
      records.map((record) => formatOf(project, record.path)),
    );
    return isMissing(judged) && needs.length === 0
      ? { ...judged, records, state: 'covered', reason: 'a later commit adds its record' }
      : { ...judged, records };
  });
}

/** Looks at the commits as one change, so that a line which was taken out and put back does not count. */
async function findChangedLessons(
  project: Project,
  { tips: [tip], commits }: Scope,
  isEarlier: (record: LogRecord) => boolean,
): Promise<Lesson[]> {
  const parents = publishedParents(commits);
  const base =
    tip && parents.length > 0 && (await askGit(project, ['merge-base', tip.sha, ...parents.slice(0, 200)]));
  if (!base) return [];
  const changes = await readChanges(project, base, tip.sha);
  const lessons = await findLessonsFor(project, changes, allRenames(project.repo), MAX_FILES);
  return markLessons(
    project,
    lessons.filter(({ link, record }) => link !== 'file' && isEarlier(record)),
  );
}
