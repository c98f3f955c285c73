import { posix } from 'node:path';
import { linkedFileTest } from '../../core/lint/lint-log.ts';
import { collect } from '../../core/lint/problems.ts';
import { cleanPath, existsIn } from '../../core/path-match.ts';
import type { Workspace } from '../../core/project.ts';
import type { Finding } from '../../core/setup.ts';
import { allRenames } from '../../read/renames.ts';
import { traceMissingPaths } from '../../read/stale.ts';
import { unique } from '../../system/collections.ts';
import { BLANK, command, pasteQuote } from '../../system/command.ts';
import { fromCwd } from '../../system/read-files.ts';
import { quoted } from '../../system/text.ts';
import { daysBetween, isDate, localDate } from '../../system/time.ts';
import { checkArtifacts } from './check-entry.ts';
import {
  clustersToPromote,
  describeCluster,
  lacksReflection,
  listIds,
  PROMOTE_THRESHOLD,
  promoteCommand,
} from './clusters.ts';
import { iterationsOf, plainField, toRecord } from './fields.ts';
import type { OpenedLog } from './open.ts';
import { readDebugLog } from './open.ts';
import type { Entry } from './parse.ts';
import { entryName } from './parse.ts';
import { isPending } from './pending/names.ts';

export const STALE_DAYS = 365;

/** The health of a debug log, beyond its being valid. */
export function checkHealth(
  opened: OpenedLog,
  staleDays = STALE_DAYS,
  threshold = PROMOTE_THRESHOLD,
): Finding[] {
  const { workspace, file } = opened;
  const entries = opened.entries();
  // The entry that opens a log is no lesson, and never goes out of date.
  const active = entries.filter((entry) => !entry.obsolete && entry.number !== 0);
  const age = (date: string) => (isDate(date) ? daysBetween(date, localDate()) : 0);
  const hasFile = linkedFileTest(workspace.root, file.path);
  const deadLinks = collect(file.path, (error, warning) => {
    for (const entry of entries) checkArtifacts(entry, hasFile, error, warning);
  });
  const artifacts = deadLinks.map(({ severity, message, quote }): Finding => {
    const path = fromCwd(workspace.root, posix.join(posix.dirname(file.path), quote?.value ?? '.'));
    const remedy =
      severity === 'warning'
        ? `mkdir -p ${pasteQuote(posix.dirname(path))} && touch ${pasteQuote(path)}`
        : `git log --all --oneline -- ${pasteQuote(path)}`;
    return { check: 'dl-artifact', severity, message, remedy };
  });
  return [
    ...artifacts,
    ...active
      .filter((entry) => staleDays > 0 && age(plainField(entry, 'Date')) > staleDays)
      .map((entry) =>
        warning(
          'dl-stale',
          `${entryName(entry)} is ${age(plainField(entry, 'Date'))} days old. If its rule no longer holds, supersede it.`,
          supersede(entry),
        ),
      ),
    ...active
      .filter(lacksReflection)
      .map((entry) =>
        warning(
          'dl-reflection',
          `${entryName(entry)} took ${iterationsOf(entry)} iterations, but its Root Cause Context does not say why.`,
          supersede(entry),
        ),
      ),
    ...clustersToPromote(opened, threshold).map((cluster) =>
      warning(
        'dl-cluster',
        `${describeCluster(cluster)} has ${cluster.entries.length} active entries (${listIds(cluster.entries)}): enough to promote to a rule.`,
        promoteCommand(cluster),
      ),
    ),
  ];
}

/** For `doctor`, which also checks the paths that the entries name. */
export async function checkProjectLog(workspace: Workspace): Promise<Finding[]> {
  const opened = readDebugLog(workspace);
  return opened ? [...checkHealth(opened), ...(await checkListedFiles(opened))] : [];
}

/** File(s) that are gone, with the new name where git knows it. */
async function checkListedFiles(opened: OpenedLog): Promise<Finding[]> {
  const { workspace } = opened;
  const isThere = existsIn(workspace.root);
  const gone = opened
    .entries()
    .filter((entry) => !entry.obsolete)
    .flatMap((entry) =>
      toRecord(opened.fileOf(entry), entry).files.map((file) => ({ entry, path: cleanPath(file) })),
    )
    .filter(({ path }) => !isThere(path));
  if (gone.length === 0 || !workspace.repo) return [];
  const paths = unique(gone.map(({ path }) => path));
  const fates = await traceMissingPaths(workspace.repo, paths, await allRenames(workspace.repo));
  return gone.flatMap(({ entry, path }) => {
    const found = fates.get(path);
    if (!found) return [];
    const renamed = found === 'gone' ? undefined : found.renamedTo;
    const fate = renamed ? `which was renamed to ${renamed}` : 'which no longer exists';
    const remedy = renamed ? command('dl relevant', [fromCwd(workspace.root, renamed)]) : supersede(entry);
    return warning('dl-files', `${entryName(entry)} names ${quoted(path)}, ${fate}.`, remedy);
  });
}

function warning(check: string, message: string, remedy: string): Finding {
  return { check, severity: 'warning', message, remedy };
}

/** Only a numbered entry can be superseded. */
function supersede(entry: Entry): string {
  return isPending(entry) ? command('dl collect') : command('dl supersede', [entry.id], { title: BLANK });
}
