// What each record's fix wrote. That takes the history to find, so it is cached under the git directory.

import { cachePath, historyVersion } from '../../core/cache-folder.ts';
import { fullestShas } from '../../core/links/citations.ts';
import type { Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { withoutFetching } from '../../git/partial-clone.ts';
import { packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { checksum } from '../../system/checksum.ts';
import { chunk, memoize } from '../../system/collections.ts';
import type { FixedLine } from './fixed-lines.ts';

export interface Fix {
  /** The newest of its commits. */
  sha: string;
  lines: FixedLine[];
  /** Its own commit is gone, and the lines are those of a squash, which may hold other work too. */
  isSquashed: boolean;
}

/** By `keyOf`. Null where no commit was found. */
type Bucket = Record<string, Fix | null>;

const BUCKETS = 64;

/**
 * The fixes of some records. `seconds` bounds the time for those that are not cached, and the result then says whether
 * all were read. With `retries`, a record for which no commit was found is looked at again.
 */
export async function readFixes(
  project: Project,
  records: readonly LogRecord[],
  { seconds = Infinity, retries = 0 } = {},
): Promise<{ fixes: Map<LogRecord, Fix>; isComplete: boolean }> {
  const pathOf = (key: string) => linesCachePath(project, `fixes-${bucketOf(key, BUCKETS)}`);
  const version = historyVersion(project.repo);
  const open = memoize((path: string) => readBucket(path, version));
  const cached = (record: LogRecord) => open(pathOf(keyOf(record)))[keyOf(record)];
  const unread = [
    ...records.filter((record) => cached(record) === null).slice(0, retries),
    ...records.filter((record) => cached(record) === undefined),
  ];
  const [deadline, changed] = [Date.now() + seconds * 1000, new Set<string>()];
  for (const batch of chunk(unread, 200)) {
    const { findFixes } = await import('./find-fixes.ts');
    const found = await withoutFetching(() => findFixes(project, batch));
    for (const record of batch) {
      const path = pathOf(keyOf(record));
      open(path)[keyOf(record)] = found?.get(record) ?? null;
      changed.add(path);
    }
    if (Date.now() > deadline) break;
  }
  for (const path of changed) saveCache(packCache(path, [[version, open(path)]]));
  const fixes = new Map<LogRecord, Fix>();
  for (const record of records) {
    const fix = cached(record);
    if (fix) fixes.set(record, fix);
  }
  return { fixes, isComplete: records.every((record) => cached(record) !== undefined) };
}

export function linesCachePath({ repo }: Project, name: string): string {
  return cachePath(repo, 'lines', name);
}

export function bucketOf(text: string, count: number): number {
  return (checksum(Buffer.from(text)) >>> 0) % count;
}

function readBucket(path: string, version: string): Bucket {
  const [saved, bucket] = readCache<[string, Bucket]>(path) ?? [];
  return saved === version && bucket ? bucket : {};
}

/** All that a record's fix depends on. */
function keyOf(record: LogRecord): string {
  return [fullestShas(record).join() || `${record.date} ${record.title}`, ...record.files].join(' ');
}
