import { join } from 'node:path';
import type { LogFormat, ParsedLog } from '../core/format.ts';
import { movedFrom } from '../core/links/record-changes.ts';
import { validRecords } from '../core/lint/problems.ts';
import { loadVersions, readTextsAt } from '../core/logs.ts';
import { parseJudged } from '../core/notes.ts';
import { formatOf, type Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Change, Commit } from '../git/commits.ts';
import { blobsOf, shasOf } from '../git/commits.ts';
import { type Blob, findPrefixBlobs } from '../git/objects.ts';
import { groupBy, isDefined, memoize, must, once, unique, uniqueBy } from '../system/collections.ts';
import type { TextFile } from '../system/encoding.ts';
import { MAX_LOG_BYTES } from '../system/encoding.ts';
import { linkTargets, readBytes, sizeOf } from '../system/read-files.ts';
import { commonStart } from '../system/text.ts';
import { reachedFrom, type Scope } from './scope.ts';

/** One version of a log file, parsed and checked at most once. */
export interface Version {
  file: TextFile;
  parsed(): ParsedLog;
}

/** What one outgoing commit does to one log file. */
export interface Touch {
  commit: Commit;
  change: Change;
  after: Version | undefined;
  befores: Version[];
}

/** A log file that the push adds, changes or deletes. */
export interface PushedLog {
  path: string;
  format: LogFormat;
  /** Newest first. */
  touches: Touch[];
  /** The file at each tip whose outgoing commits touch it; undefined where it is deleted. */
  atTips: (Version | undefined)[];
  /** The versions that the outgoing commits started from. */
  bases: Version[];
  /** Another file, at each tip that has this version of this one. */
  readBeside(version: Version | undefined, path: string): Promise<string[]>;
  /** Only the end of each version was read. That is enough to accept a push, but not to explain a refusal. */
  isShortened: boolean;
}

/** Reads only the log files that the push changes, with one git process: a record can only cite an earlier commit. */
export async function readPushedLogs(
  project: Project,
  scope: Scope,
  mayShorten: boolean,
): Promise<PushedLog[]> {
  const logChanges = (commits: Commit[]) =>
    commits.flatMap((commit) =>
      commit.changes.filter(({ path }) => formatOf(project, path)).map((change) => ({ commit, change })),
    );
  const files = [...groupBy(logChanges(scope.commits), ({ change }) => change.path)].map(
    ([path, changes]) => ({
      path,
      changes,
      isNew: changes.some(({ change }) => change.parentBlobs.length === 0),
      blobs: changes.flatMap(({ change }) => blobsOf(change)),
      /** A name for the file at each tip. */
      tips: [] as string[],
      tipShas: [] as string[],
    }),
  );
  const byPath = new Map(files.map((file) => [file.path, file]));
  for (const sha of unique(shasOf(scope.tips))) {
    const commits = reachedFrom(sha, scope.commits);
    // With no merge on the way, the tip has what the newest commit wrote, and it need not be read twice.
    const isLinear = commits.every(({ parents }) => parents.length < 2);
    for (const { change } of uniqueBy(logChanges(commits), (each) => each.change.path)) {
      byPath.get(change.path)?.tips.push(isLinear && change.blob ? change.blob : `${sha}:${change.path}`);
      byPath.get(change.path)?.tipShas.push(sha);
    }
  }
  const ends = await Promise.all(
    files.map(({ path, isNew, tips, blobs }) =>
      mayShorten && !isNew ? readEnds(project, path, [...blobs, ...tips]) : [],
    ),
  );
  const names = files.flatMap(({ tips, blobs }) => [...blobs, ...tips]);
  const versions = await loadVersions(project, names, new Map(ends.flat()));
  const readAtTip = memoize((sha: string) => memoize((path: string) => readTextsAt(project, [sha], path)));
  const logs: PushedLog[] = [];
  for (const [index, { path, changes, isNew, blobs, tips, tipShas }] of files.entries()) {
    if (changes[0]?.change.isSymlink) continue;
    const format = must(formatOf(project, path));
    const baseIds = findBases(changes.map(({ change }) => change));
    const moved = changes.flatMap(({ commit, change }) => movedFrom(change, commit.changes));
    const startsFrom = [
      ...baseIds.map((id) => versions.read(id, path)),
      ...moved.flatMap((old) => old.parentBlobs.map((id) => versions.read(id, old.path))),
    ].filter(isDefined);
    // What every version begins with is old, and is neither parsed nor checked.
    const texts = [...blobs, ...tips].map((name) => versions.read(name, path)?.text).filter(isDefined);
    const from = isNew ? 0 : commonStart(texts);
    const byId = memoize((id: string) => toVersion(format, must(versions.read(id, path)), from, startsFrom));
    const version = (name: string | undefined) => {
      const id = name && versions.idOf(name);
      return id ? byId(id) : undefined;
    };
    const all = (wanted: string[]) => unique(wanted.map(version).filter(isDefined));
    const touches = changes.map(({ commit, change }) => ({
      commit,
      change,
      after: version(change.blob),
      befores: all(change.parentBlobs),
    }));
    const bases = all(baseIds);
    logs.push({
      path,
      format,
      touches,
      atTips: unique(tips.map(version)),
      bases,
      async readBeside(wanted, other) {
        const shas = tipShas.filter((_, at) => version(tips[at]) === wanted);
        return (await Promise.all(shas.map((sha) => readAtTip(sha)(other)))).flat();
      },
      isShortened: ends[index]?.length !== 0,
    });
  }
  return logs;
}

/** The blobs that some changes, given newest first, start from and did not write themselves. */
function findBases(changes: readonly Change[]): string[] {
  const written = new Set<string | undefined>();
  const bases: string[] = [];
  for (const { blob, parentBlobs } of changes.toReversed()) {
    bases.push(...parentBlobs.filter((id) => !written.has(id)));
    written.add(blob);
  }
  return bases;
}

/** The valid records at the tips that the push adds or changes. */
export function pushedRecords({ atTips, bases }: PushedLog): LogRecord[] {
  const old = once(
    () => new Set(bases.flatMap((base) => base.parsed().records.map((record) => record.text.trimEnd()))),
  );
  return atTips
    .flatMap((version) => (version ? validRecords(version.parsed()) : []))
    .filter((record) => !old().has(record.text.trimEnd()));
}

/** `befores` are the versions that the push started from. */
export function toVersion(format: LogFormat, file: TextFile, from = 0, befores: TextFile[] = []): Version {
  const parsed = once(() => {
    const log = parseJudged(format, file, { befores, from });
    return Object.assign(log, { problems: once(log.problems) });
  });
  return { file, parsed };
}

/** Below this, one more git process costs more than reading the log whole. */
const LONG_BYTES = 1024 * 1024;

/**
 * The ends of these versions of a long log, if it has only grown and the file on disk holds them all. Otherwise
 * nothing, and they must be read whole.
 */
async function readEnds(project: Project, path: string, names: readonly string[]): Promise<[string, Blob][]> {
  const findEnd = formatOf(project, path)?.findEnd;
  const size = findEnd ? sizeOf(join(project.root, path)) : 0;
  if (!findEnd || size < LONG_BYTES || size > MAX_LOG_BYTES || linkTargets(project.root, [path])[0] !== path)
    return [];
  const onDisk = readBytes(join(project.root, path), path);
  const blobs = onDisk && (await findPrefixBlobs(project, names, onDisk));
  if (!blobs) return [];
  const lengths = [...blobs.values()].map(({ bytes }) => bytes.length);
  const start = findEnd(onDisk.subarray(0, Math.max(...lengths)), Math.min(...lengths));
  return start ? [...blobs].map(([name, { id, bytes }]) => [name, { id, bytes: bytes.subarray(start) }]) : [];
}
