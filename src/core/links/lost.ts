import { pairUp } from '../../system/collections.ts';
import type { LogRecord } from '../record.ts';
import { citedShas } from './citations.ts';

/** The records of one version that another lacks. One may change its number, and its title or its commits, and be kept. */
export function findLost(before: readonly LogRecord[], after: readonly LogRecord[]): LogRecord[] {
  const commitsOf = (record: LogRecord) =>
    citedShas(record)
      .map((sha) => sha.slice(0, 7))
      .join() || undefined;
  const pairs = pairUp(before, after, [
    (record) => `${record.title} ${commitsOf(record)}`,
    (record) => `${record.title} ${record.reason}`,
    (record) => record.title,
    commitsOf,
  ]);
  return before.filter((record) => !pairs.has(record));
}
