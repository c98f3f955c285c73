import { citedBy, findObjects } from '../../core/links/citations.ts';
import { mayExplainOwnCommit, traceInCommitRecords } from '../../core/links/record-changes.ts';
import { resolveRecords } from '../../core/links/resolve.ts';
import { couldBeSquash } from '../../core/links/squash.ts';
import { isOwnPath } from '../../core/log-commit.ts';
import { isSure, pathMatcher } from '../../core/path-match.ts';
import type { Project } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import type { Change, Commit } from '../../git/commits.ts';
import { bySha, readBySha, readCommits, shasOf } from '../../git/commits.ts';
import { isDefined, memoize, must, unique } from '../../system/collections.ts';
import { readEdits } from './edits.ts';
import { findFixedLines, mayHoldFix } from './fixed-lines.ts';
import type { Fix } from './fixes.ts';

interface FixCommit {
  sha: string;
  isSquashed: boolean;
}

// A commit to more files than this is not mainly a fix.
const MAX_FILES = 30;
// Records that cite nothing are looked for in this many commits.
const MAX_LOG_CHANGES = 100;
// More records than this in one commit were brought in from elsewhere.
const MAX_RECORDS_IN_COMMIT = 3;

export async function findFixes(
  project: Project,
  records: readonly LogRecord[],
): Promise<Map<LogRecord, Fix>> {
  const found = await findFixCommits(project, records);
  const commits = bySha(await readBySha(project, unique(shasOf([...found.values()].flat()))));
  const changesOf = memoize((record: LogRecord) =>
    (found.get(record) ?? []).map(({ sha }) => fixChanges(project, record, must(commits.get(sha)))),
  );
  const edits = await readEdits(project, unique(records.flatMap(changesOf).flat()));
  const fixes = new Map<LogRecord, Fix>();
  for (const [record, all] of found) {
    const lines = changesOf(record).flatMap((changes) =>
      findFixedLines(changes.map((change) => edits.get(change)).filter(isDefined)),
    );
    fixes.set(record, { sha: must(all.at(-1)).sha, lines, isSquashed: all.some((each) => each.isSquashed) });
  }
  return fixes;
}

/** The files of a commit that the record names, or all of them if it names none. */
function fixChanges(project: Project, record: LogRecord, commit: Commit): Change[] {
  if (commit.parents.length !== 1) return [];
  const changes = commit.changes.filter(({ path }) => !isOwnPath(project, path) && mayHoldFix(path));
  const match = pathMatcher(changes, () => false);
  const named = new Set(
    record.files
      .flatMap((file) => match(file))
      .filter(isSure)
      .map(({ path }) => path),
  );
  // A deleted file shows which lines only moved.
  const chosen = changes.filter(({ path, blob }) => named.size === 0 || named.has(path) || !blob);
  return chosen.length > MAX_FILES ? [] : chosen;
}

async function findFixCommits(project: Project, records: readonly LogRecord[]) {
  const found = new Map<LogRecord, FixCommit[]>();
  const add = (record: LogRecord, sha: string, isSquashed: boolean) =>
    found.set(record, [...(found.get(record) ?? []), { sha, isSquashed }]);
  // A commit that a rewrite left behind still shows what the fix wrote.
  for (const [{ record }, sha] of await findObjects(project, records.flatMap(citedBy)))
    add(record, sha, false);
  const lost = records.filter((record) => !found.has(record) && !mayExplainOwnCommit(record));
  for (const { cited, sha, how } of lost.length > 0 ? await resolveRecords(project, lost) : [])
    if (sha) add(cited.record, sha, how === 'squash');
  const uncited = records.filter(mayExplainOwnCommit);
  if (uncited.length === 0) return found;
  const paths = unique(uncited.map(({ path }) => path));
  const flags = ['--no-merges', '--full-diff', `--max-count=${MAX_LOG_CHANGES}`];
  const mixed = (await readCommits(project, { revs: ['HEAD'], flags, paths })).filter((commit) =>
    couldBeSquash(project, commit),
  );
  for (const { commit, records: added, addedCount } of await traceInCommitRecords(project, mixed, uncited)) {
    if (addedCount > MAX_RECORDS_IN_COMMIT) continue;
    for (const record of added) add(record, commit.sha, addedCount > 1);
  }
  return found;
}
