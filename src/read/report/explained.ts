import type { LogRecord } from '../../core/record.ts';
import type { Commit } from '../../git/commits.ts';
import { groupBy, must, unique } from '../../system/collections.ts';

/** A record, with those of the report's commits that it explains. */
export interface RecordWithCommits {
  record: LogRecord;
  commits: Commit[];
}

/** One item for each record, however often it was found. The record with which a log was started is left out. */
export function joinByRecord(
  all: readonly RecordWithCommits[],
  keyOf: (record: LogRecord) => string,
): RecordWithCommits[] {
  const wanted = all.filter(({ record }) => !record.isStarter);
  return Array.from(groupBy(wanted, ({ record }) => keyOf(record)).values(), (same) => ({
    record: must(same[0]).record,
    commits: unique(same.flatMap(({ commits }) => commits)),
  }));
}
