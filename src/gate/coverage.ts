import { basename } from 'node:path';
import { citedBy, findReached } from '../core/links/citations.ts';
import type { Fingerprint } from '../core/links/fingerprint-comment.ts';
import { type How, matchCited } from '../core/links/match.ts';
import { findInCommitRecords, findLaterVersion, movedFrom } from '../core/links/record-changes.ts';
import { couldBeSquash, findSquashes, readAddedShas } from '../core/links/squash.ts';
import { validRecords } from '../core/lint/problems.ts';
import { parseLog, readLocalLogs } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import { shasOf } from '../git/commits.ts';
import { readReflog } from '../git/refs.ts';
import { askGit } from '../git/run.ts';
import { groupBy, unique } from '../system/collections.ts';
import { DAY_SECONDS, localSeconds } from '../system/time.ts';
import type { PushedLog } from './pushed-logs.ts';
import type { Scope } from './scope.ts';
import { reachedFrom } from './scope.ts';

export interface Link {
  commit: Commit;
  record: LogRecord;
  how: How | 'time' | 'added';
  /** Of the cited commit. */
  fingerprint?: Fingerprint | undefined;
}

export async function linkRecords(
  project: Project,
  records: readonly LogRecord[],
  scope: Scope,
): Promise<Link[]> {
  return [...(await linkByCitation(project, records, scope)), ...(await linkByTime(project, records, scope))];
}

/** Each tip is taken by itself, so that a copy of a commit on another branch does not make a citation ambiguous. */
async function linkByCitation(
  project: Project,
  records: readonly LogRecord[],
  scope: Scope,
): Promise<Link[]> {
  const cited = records.flatMap(citedBy);
  const links: Link[] = [];
  if (cited.length === 0) return links;
  for (const tip of unique(shasOf(scope.tips))) {
    const pool = reachedFrom(tip, scope.commits);
    const { found } = await matchCited(project, cited, pool, [tip]);
    const unmatched = cited.filter((each) => !found.has(each));
    const mixed =
      unmatched.length > 0 ? pool.filter((commit) => couldBeSquash(project, commit)).reverse() : [];
    const squashes = findSquashes(unmatched, await readAddedShas(project, mixed));
    const reached = await findReached(project, [...squashes.keys()], [tip]);
    for (const [each, commit] of squashes) if (!reached.has(each)) found.set(each, { commit, how: 'squash' });
    for (const [{ record, fingerprint }, match] of found) links.push({ ...match, record, fingerprint });
  }
  return links;
}

/** The valid records on disk in logs that git ignores, from the time of a scope's commits on. */
export async function readLocalRecords(project: Project, { commits }: Scope): Promise<LogRecord[]> {
  const earliest = commits.reduce((time, commit) => Math.min(time, commit.authorTime), Date.now() / 1000);
  return (await readLocalLogs(project, earliest - DAY_SECONDS)).map(parseLog).flatMap(validRecords);
}

/** A record that was written ahead of its commits covers those within a day of it, until the next push. */
export async function linkByTime(
  project: Project,
  records: readonly LogRecord[],
  scope: Scope,
  since?: number,
): Promise<Link[]> {
  const dated = records.flatMap((record) =>
    record.coversAround ? { record, time: localSeconds(record.coversAround) } : [],
  );
  if (dated.length === 0) return [];
  const pushedAt = since ?? (await lastPush(project, scope));
  // Such records give their time to the minute.
  const fresh = dated.filter(({ time }) => time + 60 > pushedAt);
  const links: Link[] = [];
  for (const commit of scope.commits) {
    const times = [commit.authorTime, commit.committerTime];
    const near = fresh.findLast(({ time }) => times.some((each) => Math.abs(each - time) <= DAY_SECONDS));
    if (near) links.push({ commit, record: near.record, how: 'time' });
  }
  return links;
}

/** When this clone last pushed to the remote, in seconds. Git notes each push in the reflog of the remote's branch. */
async function lastPush(project: Project, { remote, tips }: Scope): Promise<number> {
  const branch = `refs/heads/${tips[0]?.branch ?? 'HEAD'}`;
  const name = remote ?? (await askGit(project, ['for-each-ref', '--format=%(push:remotename)', branch]));
  // A push may go to a URL, which has no branches here.
  const isNamed = name && (await askGit(project, ['config', '--get', `remote.${name}.url`]));
  const entries = await readReflog(
    project,
    '--grep-reflog=update by push',
    isNamed ? `--remotes=${name}` : '--remotes',
  );
  return entries.reduce((latest, { time }) => Math.max(latest, time), 0);
}

/** Links each commit to the records that it adds itself. `records` are the valid ones at the tips. */
export function linkInCommit(logs: readonly PushedLog[], records: readonly LogRecord[]): Link[] {
  const links: Link[] = [];
  const byName = groupBy(records, ({ path }) => basename(path));
  for (const { commit, change, after, befores } of logs.flatMap((log) => log.touches)) {
    if (!after || commit.parents.length > 1 || movedFrom(change, commit.changes).length > 0) continue;
    const before = befores.flatMap((version) => version.parsed().records);
    for (const added of findInCommitRecords(before, after.parsed().records)) {
      const record = findLaterVersion(added, byName.get(basename(added.path)) ?? []);
      if (record) links.push({ commit, record, how: 'added' });
    }
  }
  return links;
}
