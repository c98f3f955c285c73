import type { LogFormat, ParsedLog } from '../core/format.ts';
import { validRecords } from '../core/lint/problems.ts';
import { loadVersions } from '../core/logs.ts';
import { formatOf, type Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Change, Commit } from '../git/commits.ts';
import { shasOf } from '../git/commits.ts';
import { groupBy, once, unique } from '../system/collections.ts';
import type { TextFile } from '../system/encoding.ts';
import { commonStart } from '../system/text.ts';
import { readEnds } from './log-ends.ts';
import { reachedFrom, type Scope } from './scope.ts';

/** One version of a log file, parsed at most once. */
export interface Version {
  id: string;
  file: TextFile;
  parsed(): ParsedLog;
  valid(): LogRecord[];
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
  /** Only the end of each version was read. That can prove a push sound, but not tell what is wrong with one. */
  isShortened: boolean;
}

/** Reads only what the push touches, with one git process: a record can only cite an earlier commit. */
export async function readPushedLogs(
  project: Project,
  scope: Scope,
  mayShorten: boolean,
): Promise<PushedLog[]> {
  const touching = (commits: Commit[]) =>
    commits.flatMap((commit) =>
      commit.changes.filter(({ path }) => formatOf(project, path)).map((change) => ({ commit, change })),
    );
  const touches = touching(scope.commits);
  if (touches.length === 0) return [];
  const atTips = unique(shasOf(scope.tips)).flatMap((sha) => {
    const commits = reachedFrom(sha, scope.commits);
    const newest = new Map(
      touching(commits)
        .reverse()
        .map(({ change }) => [change.path, change.blob ?? '0'.repeat(40)]),
    );
    // With no merge on the way, the tip has what the newest commit wrote, and it need not be read twice.
    const isLinear = commits.every(({ parents }) => parents.length < 2);
    return [...newest].map(([path, blob]) => ({ path, name: isLinear ? blob : `${sha}:${path}` }));
  });
  const tipNames = groupBy(atTips, ({ path }) => path);
  const files = [...groupBy(touches, ({ change }) => change.path)].map(([path, own]) => ({
    path,
    own,
    isNew: own.some(({ change }) => change.parentBlobs.length === 0),
    tips: (tipNames.get(path) ?? []).map(({ name }) => name),
    blobs: own.flatMap(({ change }) => [change.blob ?? [], change.parentBlobs].flat()),
  }));
  const ends = await Promise.all(
    files.map(({ path, isNew, tips, blobs }) =>
      mayShorten && !isNew ? readEnds(project, path, [...blobs, ...tips]) : [],
    ),
  );
  const versions = await loadVersions(
    project,
    files.flatMap(({ tips, blobs }) => [...blobs, ...tips]),
    new Map(ends.flat()),
  );
  return files.flatMap(({ path, own, isNew, tips }, index) => {
    const format = formatOf(project, path);
    if (!format || own[0]?.change.isSymlink) return [];
    const cache = new Map<string, Version>();
    // What every version begins with is old, and is neither parsed nor checked.
    const from = once(() => (isNew ? 0 : commonStart([...cache.values()].map(({ file }) => file.text))));
    const version = (name: string | undefined) => {
      const [id, file] = [versions.idOf(name ?? ''), versions.read(name, path)];
      if (id && file && !cache.has(id))
        cache.set(
          id,
          toVersion(id, file, () => format.parse(file, from())),
        );
      return cache.get(id ?? '');
    };
    const all = (names: string[]) => unique(names.flatMap((name) => version(name) ?? []));
    const written = new Set<string | undefined>();
    const bases = own.toReversed().flatMap(({ change }) => {
      const started = change.parentBlobs.filter((id) => !written.has(id));
      written.add(change.blob);
      return started;
    });
    return {
      path,
      format,
      touches: own.map((touch) => ({
        ...touch,
        after: version(touch.change.blob),
        befores: all(touch.change.parentBlobs),
      })),
      atTips: unique(tips.map(version)),
      bases: all(bases),
      isShortened: ends[index]?.length !== 0,
    };
  });
}

/** The valid records at the tips that the push adds or changes. */
export function pushedRecords({ atTips, bases }: PushedLog): LogRecord[] {
  const old = once(
    () => new Set(bases.flatMap((base) => base.parsed().records.map((record) => record.text.trimEnd()))),
  );
  return atTips
    .flatMap((version) => version?.valid() ?? [])
    .filter((record) => !old().has(record.text.trimEnd()));
}

export function toVersion(id: string, file: TextFile, parse: () => ParsedLog): Version {
  const parsed = once(() => {
    const log = parse();
    return Object.assign(log, { problems: once(log.problems) });
  });
  return { id, file, parsed, valid: once(() => validRecords(parsed())) };
}
