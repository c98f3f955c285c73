import { posix } from 'node:path';
import { cleanPath, existsIn, isElided, isSure, pathMatcher } from '../core/path-match.ts';
import type { Workspace } from '../core/project.ts';
import { formatOf, roleOf } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { NOTES } from '../core/record.ts';
import type { Rename } from '../git/history.ts';
import type { Repo } from '../git/repo.ts';
import { listTracked } from '../git/tracked.ts';
import { groupBy, unique } from '../system/collections.ts';
import { listSome } from '../system/text.ts';
import type { Found } from './found.ts';
import type { Fix } from './lines/fixes.ts';
import { readFixes } from './lines/fixes.ts';
import { findGoneFixes } from './lines/gone.ts';
import { allRenames, nameFollower } from './renames.ts';

/** For each record that may no longer hold, the reasons in words. */
export type Staleness = Map<LogRecord, string>;

/** Looks for another major version, for files that are gone, and for fixed lines that no longer exist. */
export async function findStale(
  workspace: Workspace,
  records: readonly LogRecord[],
  findRenames: (repo: Repo) => Promise<Rename[]> = allRenames,
): Promise<Staleness> {
  const { repo } = workspace;
  const project = repo && { ...workspace, repo };
  const isFix = (record: LogRecord) => roleOf(workspace, record) === 'fix';
  const isThere = existsIn(workspace.root);
  // Other records list the files that their work deleted too, or mention names that were never files.
  const counts = (record: LogRecord, lacking: readonly string[]) =>
    isFix(record)
      ? lacking.length > 0
      : lacking.length === record.files.length && lacking.some((path) => path.includes('/'));
  const missingOf = (record: LogRecord) => record.files.map(cleanPath).filter((path) => !isThere(path));
  const missing = unique(records.filter((record) => counts(record, missingOf(record))).flatMap(missingOf));
  const fixes = project ? (await readFixes(project, records.filter(isFix))).fixes : new Map<LogRecord, Fix>();
  const needsRenames =
    missing.length > 0 || [...fixes.values()].some(({ lines }) => lines.some(({ path }) => !isThere(path)));
  const renames = repo && needsRenames ? await findRenames(repo) : [];
  const traced = repo && (await traceMissingPaths(repo, missing, renames));
  const goneFixes =
    project && (await findGoneFixes(project, [...fixes.values()], nameFollower(renames, 'forward')));
  const stale: Staleness = new Map();
  for (const record of records) {
    const gone = missingOf(record).filter((path) => traced?.get(path) === 'gone');
    const fix = fixes.get(record);
    const isAllGone = gone.length > 0 && gone.length === record.files.length;
    const reasons = [
      await formatOf(workspace, record.path)?.findOtherVersion?.(record),
      counts(record, gone) && describeGone(record, gone),
      fix && goneFixes?.has(fix) && !isAllGone && 'the lines of its fix no longer exist',
    ].filter(Boolean);
    if (reasons.length > 0) stale.set(record, reasons.join('; '));
  }
  return stale;
}

/** A path in notes may be an example that was never a file. */
function describeGone({ log }: LogRecord, paths: readonly string[]): string {
  const [one, many] =
    log === NOTES
      ? ['is not in the repository', 'are not in the repository']
      : ['no longer exists', 'no longer exist'];
  return `${listSome(paths, 2)} ${paths.length === 1 ? one : many}`;
}

/** Sets `stale` on each result whose record may be. */
export async function markStale<T extends Pick<Found, 'record' | 'stale'>>(
  workspace: Workspace,
  results: readonly T[],
): Promise<T[]> {
  const stale = await findStale(
    workspace,
    results.map(({ record }) => record),
  );
  return results.map((result) => ({ ...result, stale: stale.get(result.record) }));
}

/** What became of paths that records name and that are not on disk. A shortened path that fits a tracked file is left out. */
export async function traceMissingPaths(
  repo: Repo,
  missing: readonly string[],
  renames: readonly Rename[],
): Promise<Map<string, 'gone' | { renamedTo: string }>> {
  const traced = new Map<string, 'gone' | { renamedTo: string }>();
  if (missing.length === 0) return traced;
  const isThere = existsIn(repo.root);
  const tracked = await listTracked(repo);
  const byName = groupBy(tracked, ({ path }) => posix.basename(path));
  const laterNames = nameFollower(renames, 'forward');
  for (const path of missing) {
    const renamedTo = laterNames(path).find(isThere);
    const candidates = isElided(posix.basename(path)) ? tracked : (byName.get(posix.basename(path)) ?? []);
    if (renamedTo) traced.set(path, { renamedTo });
    else if (!pathMatcher(candidates, isThere)(path).some(isSure)) traced.set(path, 'gone');
  }
  return traced;
}
