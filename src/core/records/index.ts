import { basename } from 'node:path';
import { DamagedCache, readCacheValue } from '../../system/cache-file.ts';
import { unique } from '../../system/collections.ts';
import type { Workspace } from '../project.ts';
import type { LogRecord } from '../record.ts';
import { INDEX_NAMES, type INDEXES } from './indexes.ts';
import type { Shard, ShardIndex } from './shards.ts';
import { findShards, repairShards } from './shards.ts';

type IndexName = keyof typeof INDEXES;

/** Records have numbers in the order of the logs, and within a log the oldest first. */
export interface Records {
  /** The keys of an index that pass a test, each with the numbers of its records. */
  lookUp(index: IndexName, isWanted: (key: string) => boolean): Map<string, number[]>;
  read(number: number): LogRecord;
  /** The records that have a key which passes the test. */
  find(index: IndexName, isWanted: (key: string) => boolean): LogRecord[];
  all(): Iterable<LogRecord>;
  /** Changes whenever a record or its number does. */
  version: string;
}

/** Runs a query. It runs a second time if the cache proves to be damaged, so it must have no side effects. */
export type QueryRecords = <T>(query: (records: Records) => T) => T;

/** The records of these logs as they are on disk. Every reader gets them here. */
export async function openRecords(workspace: Workspace, formats = workspace.formats): Promise<QueryRecords> {
  let shards = (await Promise.all(formats.map((format) => findShards(workspace, format)))).flat();
  return (query) => {
    try {
      return query(recordsIn(shards));
    } catch (error) {
      if (!(error instanceof DamagedCache)) throw error;
      shards = formats.flatMap((format) => repairShards(workspace, format));
      return query(recordsIn(shards));
    }
  };
}

/** Every record, with only what it takes to follow its citations: the rest would take most of the memory. */
export async function readCitingRecords(workspace: Workspace): Promise<LogRecord[]> {
  const reduce = (record: LogRecord): LogRecord => ({
    ...record,
    ...{ text: '', title: '', shortTitle: '', reason: '', lessons: '', rule: undefined },
    citations: record.citations.filter(({ echo }) => !echo),
  });
  return (await openRecords(workspace))((records) => Array.from(records.all(), reduce));
}

function recordsIn(shards: readonly Shard[]): Records {
  const stride = shards.reduce((largest, { size }) => Math.max(largest, size), 1);
  const records: Records = {
    version: shards.map(({ path }) => basename(path)).join(),
    lookUp(index, isWanted) {
      const found = new Map<string, number[]>();
      for (const [order, shard] of shards.entries()) {
        const [keys, places] = readCacheValue<ShardIndex>(shard, INDEX_NAMES.indexOf(index));
        keys.forEach((key, at) => {
          if (!isWanted(key)) return;
          const numbers = found.get(key) ?? [];
          for (const place of places[at]?.split(',') ?? []) numbers.push(order * stride + Number(place));
          found.set(key, numbers);
        });
      }
      return found;
    },
    read(number) {
      const shard = shards[Math.floor(number / stride)];
      if (!shard) throw new Error(`there is no record number ${number}`);
      return readCacheValue(shard, INDEX_NAMES.length + (number % stride));
    },
    find(index, isWanted) {
      const numbers = unique([...records.lookUp(index, isWanted).values()].flat());
      return numbers.sort((a, b) => a - b).map(records.read);
    },
    *all() {
      for (const [order, { size }] of shards.entries())
        for (let place = 0; place < size; place++) yield records.read(order * stride + place);
    },
  };
  return records;
}
