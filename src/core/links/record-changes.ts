import { basename } from 'node:path';
import type { Change, Commit } from '../../git/commits.ts';
import { shortSha } from '../../git/commits.ts';
import { chunk, isDefined, must, pairUp } from '../../system/collections.ts';
import { commonStart } from '../../system/text.ts';
import type { LogFormat, ParsedLog } from '../format.ts';
import { loadVersions } from '../logs.ts';
import { parseJudged } from '../notes.ts';
import type { Project } from '../project.ts';
import { formatOf } from '../project.ts';
import { type LogRecord, NOTES } from '../record.ts';
import { citedShas } from './citations.ts';

/** What one commit does to one log file. */
export interface RecordChange {
  commit: Commit;
  format: LogFormat;
  before: LogRecord[];
  /** Undefined when the file is deleted. */
  after: ParsedLog | undefined;
}

/** Reads the log files that these commits change, with one git process. Merges are left out. */
export async function readRecordChanges(
  project: Project,
  commits: readonly Commit[],
  isWanted = (_path: string) => true,
) {
  const changes = commits
    .filter(({ parents }) => parents.length < 2)
    .flatMap((commit) => commit.changes.map((change) => ({ commit, change })))
    .filter(({ change }) => formatOf(project, change.path) && isWanted(change.path));
  const earlierOf = (commit: Commit, change: Change) =>
    (movedFrom(change, commit.changes)[0] ?? change).parentBlobs[0];
  const names = changes
    .flatMap(({ commit, change }) => [change.blob, earlierOf(commit, change)])
    .filter(isDefined);
  const versions = await loadVersions(project, names);
  return changes.map(({ commit, change }): RecordChange => {
    const format = must(formatOf(project, change.path));
    const [before, after] = [earlierOf(commit, change), change.blob].map((id) =>
      versions.read(id, change.path),
    );
    const from = before && after ? commonStart([before.text, after.text]) : 0;
    return {
      commit,
      format,
      before: before ? parseJudged(format, before, { from }).records : [],
      after: after && parseJudged(format, after, { from }),
    };
  });
}

/** The deleted files that an added one continues: moving a record does not make it new. */
export function movedFrom(change: Change, changes: readonly Change[]): Change[] {
  const { blob, path, parentBlobs } = change;
  if (!blob || parentBlobs.length > 0) return [];
  return changes.filter(
    (old) => !old.blob && (old.parentBlobs.includes(blob) || basename(old.path) === basename(path)),
  );
}

/** The records of one version that another lacks. One may change its number, and its title or its commits, and be kept. */
export function findLost(before: readonly LogRecord[], after: readonly LogRecord[]): LogRecord[] {
  const commitsOf = (record: LogRecord) => citedShas(record).map(shortSha).join() || undefined;
  const pairs = pairUp(before, after, [
    (record) => `${record.title} ${commitsOf(record)}`,
    (record) => `${record.title} ${record.reason}`,
    (record) => record.title,
    commitsOf,
  ]);
  return before.filter((record) => !pairs.has(record));
}

/** The citations in some records that the other records lack. */
export function citedOnlyIn(records: readonly LogRecord[], others: readonly LogRecord[]): LogRecord[] {
  const known = new Set(others.flatMap(citedShas).map(shortSha));
  return records
    .map((record) => ({
      ...record,
      citations: record.citations.filter(({ sha }) => !known.has(shortSha(sha))),
    }))
    .filter((record) => citedShas(record).length > 0);
}

/** Whether a record could explain the commit that added it. */
export function mayExplainOwnCommit(record: LogRecord): boolean {
  return (
    !record.isStarter && record.log !== NOTES && (record.grows === true || citedShas(record).length === 0)
  );
}

/** The records that a commit adds without citing anything, and that therefore explain the commit itself. */
export function findInCommitRecords(before: readonly LogRecord[], after: readonly LogRecord[]): LogRecord[] {
  if (!after.some(mayExplainOwnCommit)) return [];
  // Records that pair with nothing else are taken for each other's edits, since an edit explains no new work.
  const earlier = pairUp(after, before, [...SAME_RECORD, () => 'any']);
  const reasons = (record: LogRecord) => record.reason.split('\n').length;
  return after.filter(mayExplainOwnCommit).filter((record) => {
    const old = earlier.get(record);
    if (!old) return citedShas(record).length === 0;
    return (
      record.grows && reasons(record) > reasons(old) && citedShas(record).length === citedShas(old).length
    );
  });
}

/**
 * For each of these commits and each log file that it changes: which of the `current` records it added without citing
 * anything, and how many such records it added in all.
 */
export async function traceInCommitRecords(
  project: Project,
  commits: readonly Commit[],
  current: readonly LogRecord[],
) {
  const names = new Set(current.map(({ path }) => basename(path)));
  const found: { commit: Commit; records: LogRecord[]; addedCount: number }[] = [];
  // A few at a time, since each commit may bring two versions of a long log.
  for (const batch of chunk(commits, 50)) {
    const changes = await readRecordChanges(project, batch, (path) => names.has(basename(path)));
    for (const { commit, before, after } of changes) {
      const added = findInCommitRecords(before, after?.records ?? []);
      const records = added.map((each) => findLaterVersion(each, current)).filter(isDefined);
      found.push({ commit, records, addedCount: added.length });
    }
  }
  return found;
}

/** A record as a later version of its log has it, edited or moved to another folder. */
export function findLaterVersion(record: LogRecord, later: readonly LogRecord[]): LogRecord | undefined {
  const candidates = later.filter(({ path }) => basename(path) === basename(record.path));
  const wholeFile = (each: LogRecord) => (each.line === 1 ? 'the first' : undefined);
  return pairUp([record], candidates, [...SAME_RECORD, wholeFile]).get(record);
}

const SAME_RECORD: ((record: LogRecord) => string | undefined)[] = [
  ({ text }) => text.trimEnd(),
  ({ grows, date }) => (grows ? date : undefined),
  ({ title, reason }) => `${title}\n${reason}`,
  ({ id, title }) => id && `${id} ${title}`,
  ({ reason }) => reason || undefined,
  ({ title }) => title,
];
