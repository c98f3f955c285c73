import type { LogRecord } from '../core/format.ts';
import { validRecords } from '../core/lint/problems.ts';
import { readLocalLogs } from '../core/local-logs.ts';
import { parseLog } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import { readReflog } from '../git/refs.ts';
import { askGit } from '../git/run.ts';
import { DAY_SECONDS } from '../system/time.ts';
import type { Link } from './coverage.ts';
import type { Scope } from './scope.ts';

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
): Promise<Link[]> {
  const dated = records.filter(({ coversAround }) => coversAround !== undefined);
  if (dated.length === 0) return [];
  const pushedAt = await lastPush(project, scope);
  // Such records give their time to the minute.
  const fresh = dated.filter(({ coversAround = 0 }) => coversAround + 60 > pushedAt);
  return scope.commits.flatMap((commit) => {
    const isNear = ({ coversAround = 0 }: LogRecord) =>
      [commit.authorTime, commit.committerTime].some((time) => Math.abs(time - coversAround) <= DAY_SECONDS);
    const record = fresh.findLast(isNear);
    return record ? [{ commit, record, how: 'time' as const }] : [];
  });
}

/** Git notes each push in the reflog of the remote's branch. */
async function lastPush(project: Project, { remote, tips }: Scope): Promise<number> {
  const name =
    remote ??
    (await askGit(project, [
      'for-each-ref',
      '--format=%(push:remotename)',
      `refs/heads/${tips[0]?.branch ?? 'HEAD'}`,
    ]));
  const isNamed =
    name !== undefined && (await askGit(project, ['config', '--get', `remote.${name}.url`])) !== undefined;
  const entries = await readReflog(
    project,
    '--grep-reflog=update by push',
    isNamed ? `--remotes=${name}` : '--remotes',
  );
  return entries.reduce((latest, { time }) => Math.max(latest, time), 0);
}
