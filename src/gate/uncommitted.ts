import type { LogFormat } from '../core/format.ts';
import { validRecords } from '../core/lint/problems.ts';
import { parseLog, readUncommittedLogs } from '../core/logs.ts';
import { formatOf, type Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { unique } from '../system/collections.ts';
import { linkRecords } from './coverage.ts';
import type { Scope } from './scope.ts';
import type { Judged } from './verdict.ts';
import { logsToAskFor } from './verdict.ts';

/** A record that is written but not committed covers nothing. This says so in the commit's reason. */
export async function noteUncommitted(
  project: Project,
  missing: readonly Judged[],
  scope: Scope,
): Promise<void> {
  // A bare repository has no work tree to look in.
  if (missing.length === 0 || project.repo.gitDir === project.root) return;
  const logs = (await readUncommittedLogs(project)).map(parseLog);
  const valid = new Set(logs.flatMap(validRecords));
  const links = await linkRecords(
    project,
    logs.flatMap((log) => log.records),
    scope,
  );
  const roleOf = (record: LogRecord) => formatOf(project, record.path)?.role;
  for (const waiting of missing) {
    const records = links.filter((link) => link.commit === waiting.commit).map((link) => link.record);
    const meeting = (need: LogFormat) =>
      records.filter((record) => [need.role, 'waiver'].includes(roleOf(record) ?? ''));
    const written = (need: LogFormat) => meeting(need).filter((record) => valid.has(record));
    const begun = waiting.needs.filter((need) => meeting(need).length > 0);
    const reasons = unique([...begun, ...logsToAskFor(waiting.needs)]).map((need) => {
      const [record] = written(need);
      if (record)
        return `its ${roleOf(record) === 'waiver' ? 'waiver' : `${need.label} entry`} is written but not committed`;
      return meeting(need).length > 0 ? `its ${need.label} entry is unfinished` : `no ${need.label} entry`;
    });
    waiting.reason = unique(reasons).join(', ');
    waiting.uncommitted = unique(waiting.needs.flatMap(written).map((record) => record.path));
    waiting.needs = waiting.needs.filter((need) => written(need).length === 0);
  }
}
