import type { LogRecord } from '../format.ts';
import { citedShas } from './citations.ts';

/** Returns a test of whether a record is among these, under any number: by its title, or a commit that it cites. */
export function isAmong(records: readonly LogRecord[]): (record: LogRecord) => boolean {
  const marksOf = (record: LogRecord) => [
    `title ${record.title}`,
    ...citedShas(record).map((sha) => sha.slice(0, 7)),
  ];
  const marks = new Set(records.flatMap(marksOf));
  return (record) => marksOf(record).some((mark) => marks.has(mark));
}
