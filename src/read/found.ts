import type { LogRecord } from '../core/record.ts';
import type { RecordsResult } from '../core/results.ts';
import { unique } from '../system/collections.ts';
import { oneLine, quoted } from '../system/text.ts';

/** A record that answers a question, and why it does. */
export interface Found {
  record: LogRecord;
  reason: string;
  /** The commits that it cites, in full where they are known. */
  commits: string[];
  /** Why it may no longer hold. */
  stale?: string | undefined;
}

export function foundJson(found: readonly Found[]): RecordsResult {
  const records = found.map(({ record, reason, commits, stale }) => {
    const { log, path, line, id, title, date, timestamp, lessons } = record;
    const optional = { ...(id && { id }), ...(timestamp && { timestamp }) };
    return {
      log,
      path,
      line,
      ...optional,
      title,
      date,
      commits: unique(commits),
      reason,
      motivation: record.reason,
      lessons,
      ...(stale && { stale }),
    };
  });
  return { version: 1, records };
}

/** A record's name in a sentence. */
export function nameOf({ id, title }: Pick<LogRecord, 'id' | 'title'>): string {
  return id ?? quoted(title);
}

/** A record's name in a list. */
export function headline({ id, title, obsolete }: Pick<LogRecord, 'id' | 'title' | 'obsolete'>): string {
  return [id, obsolete && '[OBSOLETE]', oneLine(title)].filter(Boolean).join(' ');
}

/** What follows a record that may no longer hold, on the same line. */
export function staleNote(stale: string | undefined): string {
  return stale ? ` (May be stale: ${stale}.)` : '';
}
