import { basename } from 'node:path';
import { DamagedCache, readCacheValue } from '../../system/cache-file.ts';
import { unique } from '../../system/collections.ts';
import { listNotesOnDisk } from '../notes/find.ts';
import { formatOf, type Workspace } from '../project.ts';
import { type LogRecord, NOTES } from '../record.ts';
import { INDEX_NAMES, type INDEXES, type PackedIndex } from './indexes.ts';
import { findLeftOutShards } from './left-out.ts';
import type { Shard } from './shards.ts';
import { findShards, repairShards } from './shards.ts';
import { logSource, notesSource, type Source } from './sources.ts';
import { findTracked } from './tracked.ts';

type IndexName = keyof typeof INDEXES;

/** Records have numbers in the order of the logs, after the notes, and within a log the oldest first. */
export interface Records {
  count: number;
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

/**
 * The records of these logs as they are on disk, or in git where a sparse checkout leaves them out. Every reader gets
 * them here. A workspace from `withLogsInUse` gives its notes too.
 */
export async function openRecords(workspace: Workspace, formats = workspace.formats): Promise<QueryRecords> {
  const tracked = findTracked(workspace);
  const open = async (source: Source, owns: (path: string) => boolean) => {
    const [onDisk, leftOut] = await Promise.all([
      findShards(workspace, source),
      tracked.then((files) =>
        findLeftOutShards(
          workspace,
          source,
          files.filter(({ path }) => owns(path)),
        ),
      ),
    ]);
    return { source, onDisk, leftOut };
  };
  const openNotes = async () => {
    const isOwn = (path: string) => !formatOf(workspace, path);
    const paths = (await tracked).map(({ path }) => path).filter(isOwn);
    return open(notesSource(workspace, await listNotesOnDisk(workspace, paths)), isOwn);
  };
  const opened = await Promise.all([
    ...(workspace.readsNotes ? [openNotes()] : []),
    ...formats.map((format) => open(logSource(workspace, format), format.owns)),
  ]);
  let shards = opened.flatMap(({ leftOut, onDisk }) => [...leftOut, ...onDisk]);
  return (query) => {
    try {
      return query(recordsIn(shards));
    } catch (error) {
      if (!(error instanceof DamagedCache)) throw error;
      shards = opened.flatMap(({ leftOut, source }) => [...leftOut, ...repairShards(workspace, source)]);
      return query(recordsIn(shards));
    }
  };
}

/** Every record but those of notes, with only what it takes to follow its citations: the rest would take most of the memory. */
export async function readCitingRecords(workspace: Workspace): Promise<LogRecord[]> {
  const reduce = (record: LogRecord): LogRecord => ({
    ...record,
    ...{ text: '', title: '', shortTitle: '', reason: '', lessons: '', rule: undefined },
    citations: record.citations.filter(({ echo }) => !echo),
  });
  return (await openRecords(workspace))((records) =>
    Array.from(records.all(), reduce).filter(({ log }) => log !== NOTES),
  );
}

function recordsIn(shards: readonly Shard[]): Records {
  const stride = shards.reduce((largest, { size }) => Math.max(largest, size), 1);
  const records: Records = {
    count: shards.reduce((sum, { size }) => sum + size, 0),
    version: shards.map(({ path }) => basename(path)).join(),
    lookUp(index, isWanted) {
      const found = new Map<string, number[]>();
      for (const [order, shard] of shards.entries()) {
        const [keys, places] = readCacheValue<PackedIndex>(shard, INDEX_NAMES.indexOf(index));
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
