import { validRecords } from '../core/lint/problems.ts';
import { readLocalLogs } from '../core/local-logs.ts';
import { parseLog } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { readReflog } from '../git/refs.ts';
import { askGit } from '../git/run.ts';
import { DAY_SECONDS, localSeconds } from '../system/time.ts';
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
  const dated = records.flatMap((record) =>
    record.coversAround ? { record, time: localSeconds(record.coversAround) } : [],
  );
  if (dated.length === 0) return [];
  const pushedAt = await lastPush(project, scope);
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
