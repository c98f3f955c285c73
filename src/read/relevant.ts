import { join, posix } from 'node:path';
import { citedBy, fullestSha } from '../core/links/cited.ts';
import { type LogSource, piecesOf } from '../core/logs.ts';
import type { Workspace } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Rename } from '../git/renames.ts';
import { unique } from '../system/collections.ts';
import { exists } from '../system/read-files.ts';
import { compare } from '../system/text.ts';
import type { Found } from './found.ts';
import { cleanPath, type Fit, fitPath, type Target } from './path-match.ts';
import { allRenames, nameFollower } from './renames.ts';

const MOST_TARGETS = 300;

interface Hit extends Fit {
  /** The target that it fits. */
  path: string;
}

export type Ranked = Found & Hit;

/** The records that name these paths, best first. An obsolete one gives way to its successor. */
export function rankRecords(
  root: string,
  records: readonly LogRecord[],
  targets: readonly Target[],
  renames: readonly Rename[],
  keepObsolete = false,
): Ranked[] {
  const earlierNames = nameFollower(renames, 'back');
  const named = targets
    .slice(0, MOST_TARGETS)
    .map((target) => ({ ...target, earlierNames: earlierNames(target.path) }));
  const isThere = existsIn(root);
  const fits = new Map<string, (Hit | undefined)[]>();
  const fitsOf = (file: string) => {
    if (!fits.has(file))
      fits.set(
        file,
        named.map((target) => weigh(fitPath(file, target, isThere), target)),
      );
    return fits.get(file) ?? [];
  };
  const successors = new Map(
    records.flatMap((record) => (record.supersedes ?? []).map((id) => [id, record])),
  );
  const ranked = new Map<LogRecord, Hit>();
  const offer = (record: LogRecord, fit: Hit) =>
    (ranked.get(record)?.score ?? 0) < fit.score && ranked.set(record, fit);
  for (const record of records) {
    const [best, ...others] = record.files
      .flatMap(fitsOf)
      .filter((fit) => !!fit)
      .sort((a, b) => b.score - a.score);
    if (!best) continue;
    const fit = { ...best, score: best.score + Math.min(others.length, 4) };
    if (!record.obsolete || keepObsolete)
      offer(record, record.obsolete ? { ...fit, score: fit.score / 2 } : fit);
    const heir = record.obsolete ? lastHeir(record, successors) : undefined;
    if (heir) offer(heir, { ...fit, score: fit.score - 1, reason: `supersedes ${record.id}: ${fit.reason}` });
  }
  return [...ranked]
    .map(([record, fit]) => ({ record, ...fit, commits: citedBy(record).map(fullestSha) }))
    .sort(
      (a, b) => b.score - a.score || compare(b.record.date, a.record.date) || b.record.line - a.record.line,
    );
}

/** The records that may be about some files, or may retire one that is. The rest are never parsed. */
export function recordsNear(
  sources: readonly LogSource[],
  paths: readonly string[],
  renames: readonly Rename[],
): LogRecord[] {
  const earlierNames = nameFollower(renames, 'back');
  const names = paths.slice(0, MOST_TARGETS).flatMap((path) => [path, ...earlierNames(path)]);
  const forms = (part: string) =>
    [part.normalize('NFC'), part.normalize('NFD')].map((form) => form.replace(/[^\w-]/g, '\\$&'));
  const files = unique(names.flatMap((path) => forms(posix.basename(path))));
  const folders = unique(names.flatMap((path) => path.split('/').slice(0, -1).flatMap(forms)));
  // A record that names a folder ends a path with it. One with a wildcard could mean anything.
  const marks = [
    ...files,
    ...(folders.length > 0 ? [`(?:${folders.join('|')})/?(?:[\`,]|\\s*\\||\\.{3}\`|…\`)`] : []),
    '/\\*',
    '\\*\\.\\w',
    '[Ss]upersedes',
  ];
  const pattern = new RegExp(marks.join('|'));
  return piecesOf(sources)
    .filter((piece) => pattern.test(piece.filesText?.() ?? piece.text))
    .flatMap((piece) => piece.records());
}

/** The renames of the history, looked up only if some record names a file that is gone. */
export async function renamesFor(
  { root, repo }: Workspace,
  records: readonly LogRecord[],
): Promise<Rename[]> {
  const isThere = existsIn(root);
  return repo && records.some(({ files }) => files.some((file) => !isThere(cleanPath(file))))
    ? allRenames(repo)
    : [];
}

/** A memoised test for a path that a record names, which may be any text. */
export function existsIn(root: string): (path: string) => boolean {
  const known = new Map<string, boolean>();
  return (path) => {
    if (!known.has(path))
      known.set(path, !/\0|(?:^|\/)\.\.(?:\/|$)|[^/]{256}/.test(path) && exists(join(root, path)));
    return known.get(path) ?? false;
  };
}

function weigh(fit: Fit | undefined, { path, weight = 1 }: Target): Hit | undefined {
  return fit && { ...fit, path, score: fit.score * weight };
}

function lastHeir(record: LogRecord, successors: Map<string, LogRecord>): LogRecord | undefined {
  const seen = new Set([record]);
  for (const each of seen) {
    const next = successors.get(each.id ?? '');
    if (next && !next.obsolete) return next;
    if (next) seen.add(next);
  }
  return undefined;
}
