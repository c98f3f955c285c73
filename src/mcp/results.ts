import type { MessageResult, RecordResult, RecordsResult, SearchMatch } from '../core/results.ts';
import { shortSha } from '../git/commits.ts';
import { truncate } from '../system/text.ts';

// A result takes up the agent's context, and is sent both as text and as data.
const MAX_RESULT_LENGTH = 20_000;
const MAX_TEXT_LENGTH = 1500;
const MAX_INNER_ITEMS = 20;

/** `omitted` counts the items that are left out of each list. */
export type Abridged<T> = T & { omitted?: Record<string, number> };

/** Cuts long texts, and then the ends of the result's lists, until it is of a size to read. */
export function abridge<T extends object>(result: T, limit = Number.POSITIVE_INFINITY): Abridged<T> {
  const lists = Object.entries(result).filter((entry): entry is [string, unknown[]] =>
    Array.isArray(entry[1]),
  );
  let most = Math.min(limit, Math.max(0, ...lists.map(([, list]) => list.length)), MAX_RESULT_LENGTH / 100);
  for (; ; most = Math.floor(most * 0.8)) {
    const kept = lists.map(([key, list]) => [key, list.slice(0, most).map(shorten)]);
    const omitted = lists
      .filter(([, list]) => list.length > most)
      .map(([key, list]) => [key, list.length - most]);
    const abridged = {
      ...result,
      ...Object.fromEntries(kept),
      ...(omitted.length > 0 && { omitted: Object.fromEntries(omitted) }),
    };
    if (most <= 1 || JSON.stringify(abridged).length <= MAX_RESULT_LENGTH) return abridged;
  }
}

function shorten(item: unknown): unknown {
  return JSON.parse(JSON.stringify(item), (_, value: unknown) => {
    if (typeof value === 'string' && value.length > MAX_TEXT_LENGTH) return truncate(value, MAX_TEXT_LENGTH);
    return Array.isArray(value) ? value.slice(0, MAX_INNER_ITEMS) : value;
  });
}

/** What `why` or `search` found. */
export function foundText({ records, messages = [], omitted = {} }: Abridged<RecordsResult>): string {
  const blocks = [...records.map(recordLines), ...messages.map(messageLines)];
  const counts = Object.entries(omitted).map(([list, count]) => `${count} of the ${list}`);
  if (counts.length > 0)
    blocks.push([`Not shown: ${counts.join(' and ')}. Narrow the request, or raise "limit".`]);
  return blocks.map((lines) => lines.filter(Boolean).join('\n  ')).join('\n\n');
}

function recordLines(record: RecordResult & Partial<SearchMatch>): (string | undefined)[] {
  const { id, title, date, motivation, lessons, stale, excerpt, path, line, revision, reason } = record;
  const isRepeated = [title, motivation, lessons].some((text) => text.includes(excerpt ?? ''));
  return [
    [id, title, date && `(${date})`].filter(Boolean).join(' '),
    motivation && `Why: ${motivation}`,
    lessons && `Lesson: ${lessons}`,
    isRepeated ? undefined : `Passage: ${excerpt}`,
    stale && `May be stale: ${stale}`,
    `Record: ${revision ? `${revision}:${path}, which is not on disk` : `${path}:${line}`} (${reason})`,
  ];
}

function messageLines({ sha, subject, body, date, pr, reason }: MessageResult): (string | undefined)[] {
  const facts = [date, pr !== undefined && `pull request #${pr}`, reason].filter(Boolean).join(', ');
  return [`Commit ${shortSha(sha)} ${subject} (${facts})`, ...body.split('\n')];
}
