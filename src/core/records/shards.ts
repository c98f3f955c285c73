// The cache of parsed records, under the git directory. A shard holds the records of a few hundred files or entries, and
// is named by a hash of their content. A manifest remembers which shards a work tree's files had, by their change times.

import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { CacheFile } from '../../system/cache-file.ts';
import { loadCache, packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { checksum } from '../../system/checksum.ts';
import { chunk, isDefined } from '../../system/collections.ts';
import { debug } from '../../system/debug.ts';
import { attempt } from '../../system/errors.ts';
import { sha256 } from '../../system/hash.ts';
import { isUnchangedSince } from '../../system/read-files.ts';
import { tick } from '../../system/terminal/progress.ts';
import { plural } from '../../system/text.ts';
import { BUILD } from '../../system/version.ts';
import { cachePath, removeOldFiles } from '../cache-folder.ts';
import type { LogPart } from '../format.ts';
import { oldestFirstByName } from '../logs.ts';
import type { Workspace } from '../project.ts';
import { buildIndex, INDEX_NAMES, INDEXES } from './indexes.ts';
import type { Source } from './sources.ts';

/** Its values are the indexes, and then the records. */
export interface Shard extends CacheFile {
  size: number;
}

/** Files that are parsed together. Without a stamp, they must be read again next time. */
interface Group {
  stamp: string | undefined;
  shards: Shard[];
}

interface Manifest {
  groups: Group[];
  fileCount: number;
  /** The inodes of the log's folders. */
  roots: string;
  /** Any change since the files were looked at has a later change time than this, in milliseconds. */
  checkedAt: number;
  /** See `clockOffset`. */
  clock: number;
}

const FILES_PER_GROUP = 256;
const PARTS_PER_SHARD = 500;
const SPARE_SHARDS = 20;
// Above this, one `find` is quicker than a stat of each file from Node.
const MANY_FILES = 1000;
// A file's times can be as coarse as this, so two edits that close together may look alike.
// Git has the same problem: https://git-scm.com/docs/racy-git
const TIME_RESOLUTION_MS = 2000;

/** The shards of one log, or of the notes, as on disk now. They may turn out to be damaged. */
export async function findShards(workspace: Workspace, source: Source): Promise<Shard[]> {
  const manifest = workspace.repo && readCache<Manifest>(manifestPath(workspace, source));
  const roots = rootsOf(source);
  const isCurrent =
    manifest &&
    roots.length > 0 &&
    manifest.fileCount > MANY_FILES &&
    manifest.roots === inodesOf(roots) &&
    Math.abs(manifest.clock - clockOffset()) < TIME_RESOLUTION_MS / 2 &&
    (await isUnchangedSince(roots, manifest.checkedAt));
  return isCurrent
    ? shardsIn(workspace, source, manifest.groups)
    : refresh(workspace, source, manifest, false);
}

/** Ignores the manifest, and holds each shard in memory once it is checked or rebuilt. */
export function repairShards(workspace: Workspace, source: Source): Shard[] {
  return refresh(workspace, source, undefined, true);
}

/** Reads the files that have changed since the manifest was written. */
function refresh(
  workspace: Workspace,
  source: Source,
  old: Manifest | undefined,
  staysInMemory: boolean,
): Shard[] {
  const checkedAt = Date.now() - TIME_RESOLUTION_MS;
  const roots = inodesOf(rootsOf(source));
  const paths = oldestFirstByName(source.list());
  const known = new Map(old?.groups.map((group) => [group.stamp, group]));
  const groups = groupFiles(paths, source).map((group): Group => {
    // The change time moves with every edit, and no program can set it.
    const stats = group
      .map((path) => statSync(`${source.home}/${path}`, { throwIfNoEntry: false }))
      .filter(isDefined);
    const newest = stats.reduce((time, { ctimeMs }) => Math.max(time, ctimeMs), 0);
    const state = stats.flatMap(({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs]);
    const stamp = [newest, checksum(Buffer.from(Float64Array.from(state).buffer)), nameHash(group)].join(' ');
    return (
      known.get(stamp) ?? {
        stamp: newest < checkedAt ? stamp : undefined,
        shards: readGroup(workspace, source, group, staysInMemory),
      }
    );
  });
  const shards = shardsIn(workspace, source, groups);
  const hasRead = groups.some((group) => known.get(group.stamp) !== group);
  if (workspace.repo && (hasRead || (paths.length > MANY_FILES && source.roots.length > 0))) {
    const stored = groups.map(({ stamp, shards: own }) => ({
      stamp,
      shards: own.map(({ path, size }) => ({ path: basename(path), size })),
    }));
    const manifest: Manifest = {
      groups: stored,
      fileCount: paths.length,
      roots,
      checkedAt,
      clock: clockOffset(),
    };
    saveCache(packCache(manifestPath(workspace, source), [manifest]));
    if (hasRead) removeOldShards(shardPath(workspace, source), shards);
  }
  return shards;
}

/** Where a group ends depends on a file's name alone, so that a new file changes only its own group. */
export function groupFiles(paths: readonly string[], { standsAlone }: Source): string[][] {
  const groups = [...paths.filter(standsAlone).map((path) => [path]), []];
  for (const path of paths.filter((each) => !standsAlone(each))) {
    groups.at(-1)?.push(path);
    if (nameHash([path]) % FILES_PER_GROUP === 0) groups.push([]);
  }
  return groups.filter((group) => group.length > 0);
}

function readGroup(
  workspace: Workspace,
  source: Source,
  paths: readonly string[],
  staysInMemory: boolean,
): Shard[] {
  const parts = paths.flatMap((path) => {
    const file = source.read(path);
    return file ? Array.from(source.split(file), (part) => ({ file, ...part })) : [];
  });
  return chunk(parts, PARTS_PER_SHARD).map((own) => {
    const content = own.map(({ file, start, end, line }) =>
      [file.path, start, end, line(), file.text.slice(start, end)].join('\0'),
    );
    const path = shardPath(workspace, source, sha256([BUILD, ...content]));
    const cached = workspace.repo && loadShard(path);
    if (cached) return { ...cached, bytes: staysInMemory ? cached.bytes : undefined };
    return buildShard(workspace, path, own, staysInMemory);
  });
}

/** Parses these parts, and saves their records at `path`. */
export function buildShard(
  workspace: Workspace,
  path: string,
  parts: readonly LogPart[],
  staysInMemory: boolean,
): Shard {
  const records = parts.flatMap((part) => part.records());
  debug(`parsed ${plural(records.length, 'record')} of ${basename(dirname(path))} for the cache`);
  tick();
  const indexes = Object.values(INDEXES).map((keysOf) => buildIndex(records, keysOf));
  const shard = packCache(path, [...indexes, ...records]);
  const isSaved = workspace.repo && saveCache(shard);
  return { path, size: records.length, bytes: staysInMemory || !isSaved ? shard.bytes : undefined };
}

/** A saved shard, in memory, if it is as it was written. */
export function loadShard(path: string): Shard | undefined {
  const cached = loadCache(path);
  return cached && { path, size: cached.count - INDEX_NAMES.length, bytes: cached.bytes };
}

/** Keeps the newest shards that are not in use here, for other branches, work trees and builds. */
export function removeOldShards(folder: string, inUse: readonly CacheFile[]): void {
  removeOldFiles(folder, inUse.length + SPARE_SHARDS, inUse);
}

/** A manifest has only the names of its shards, so that it holds in a copy of the repository too. */
function shardsIn(workspace: Workspace, source: Source, groups: readonly Group[]): Shard[] {
  const folder = shardPath(workspace, source);
  return groups.flatMap(({ shards }) =>
    shards.map((shard) => ({ ...shard, path: resolve(folder, shard.path) })),
  );
}

function shardPath({ repo, root }: Workspace, source: Source, name = ''): string {
  return repo ? cachePath(repo, 'records', source.name, name) : join(root, name);
}

function manifestPath(workspace: Workspace, source: Source): string {
  return shardPath(workspace, source, `manifest-${nameHash([BUILD, source.home, ...source.roots])}`);
}

function rootsOf(source: Source): string[] {
  return source.roots.map((path) => join(source.home, path));
}

function inodesOf(paths: readonly string[]): string {
  return paths.map((path) => attempt(() => statSync(path).ino)).join();
}

function nameHash(names: readonly string[]): number {
  return checksum(Buffer.from(names.join('\0')));
}

/** This changes when someone sets the clock, after which a later edit may get an earlier time. */
function clockOffset(): number {
  return Date.now() - Number(process.hrtime.bigint() / 1_000_000n);
}
