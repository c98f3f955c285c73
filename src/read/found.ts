import type { LogRecord } from '../core/record.ts';
import { unique } from '../system/collections.ts';
import { oneLine } from '../system/text.ts';

/** A record that answers a question, and why it does. */
export interface Found {
  record: LogRecord;
  reason: string;
  /** The commits that it cites, in full where they are known. */
  commits: string[];
}

export function foundJson(found: readonly Found[]) {
  return {
    records: found.map(({ record, reason, commits }) => ({
      log: record.log,
      path: record.path,
      line: record.line,
      ...(record.id ? { id: record.id } : {}),
      title: record.title,
      date: record.date,
      ...(record.timestamp ? { timestamp: record.timestamp } : {}),
      commits: unique(commits),
      reason,
      motivation: record.reason,
      lessons: record.lessons,
    })),
  };
}

/** A record's name in a list. */
export function headline({ id, title, obsolete }: Pick<LogRecord, 'id' | 'title' | 'obsolete'>): string {
  return [id, obsolete && '[OBSOLETE]', oneLine(title)].filter(Boolean).join(' ');
}
