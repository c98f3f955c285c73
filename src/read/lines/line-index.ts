// Finds the records whose fixes wrote a line, whatever file it is in now.

import { historyVersion } from '../../core/cache-folder.ts';
import type { Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import type { QueryRecords } from '../../core/records/index.ts';
import type { CacheFile } from '../../system/cache-file.ts';
import { packCache, readCache, readCacheValue, saveCache } from '../../system/cache-file.ts';
import { groupBy, must, unique } from '../../system/collections.ts';
import { attempt } from '../../system/errors.ts';
import type { CodeLine } from './code.ts';
import { bucketOf, linesCachePath, readFixes } from './fixes.ts';

/** By a line's tokens, the numbers of the records. */
type Bucket = Record<string, number[]>;

const BUCKETS = 256;
// A hook reads the history of new records for this long, and the next hook goes on from there.
const SECONDS = 3;
const RETRIES = 20;

/** The records whose fixes wrote any of these lines. The index is made anew when the log changes, or a shallow clone is deepened. */
export async function findByLines(
  project: Project,
  query: QueryRecords,
  lines: readonly CodeLine[],
): Promise<LogRecord[]> {
  if (lines.length === 0) return [];
  const version = `${historyVersion(project.repo)} ${query((records) => records.version)}`;
  const path = linesCachePath(project, `index-${bucketOf(project.root, 2 ** 32)}`);
  const lookUp = (file: CacheFile) =>
    [...groupBy(lines, ({ text }) => bucketOf(text, BUCKETS))].flatMap(([number, group]) => {
      const bucket = readCacheValue<Bucket>(file, 1 + number);
      return group.flatMap(({ text }) => bucket[text] ?? []);
    });
  const known = readCache<string>(path) === version ? attempt(() => lookUp({ path })) : undefined;
  const numbers = known ?? lookUp(await buildLineIndex(project, query, path, version));
  return query((records) => unique(numbers).map(records.read));
}

async function buildLineIndex(project: Project, query: QueryRecords, path: string, version: string) {
  const numbers = query((records) => {
    const newestFirst = [...records.lookUp('dates', () => true).values()].flat().sort((a, b) => b - a);
    return new Map(newestFirst.map((number) => [records.read(number), number]));
  });
  const lessons = [...numbers.keys()].filter(({ rule }) => rule);
  const { fixes, isComplete } = await readFixes(project, lessons, { seconds: SECONDS, retries: RETRIES });
  const buckets = Array.from({ length: BUCKETS }, (): Bucket => ({}));
  for (const [record, { lines }] of fixes) {
    for (const { text } of lines) {
      const bucket = must(buckets[bucketOf(text, BUCKETS)]);
      bucket[text] = [...(bucket[text] ?? []), must(numbers.get(record))];
    }
  }
  const file = packCache(path, [version, ...buckets]);
  if (isComplete) saveCache(file);
  return file;
}
