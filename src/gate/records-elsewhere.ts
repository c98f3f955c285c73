import { citedBy } from '../core/links/citations.ts';
import { sinceAuthored } from '../core/links/fingerprints.ts';
import { matchCited } from '../core/links/match.ts';
import type { RecordChange } from '../core/links/record-changes.ts';
import { findLost, readRecordChanges } from '../core/links/record-changes.ts';
import { validRecords } from '../core/lint/problems.ts';
import { isLogCommit } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { logRoots } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import { oldestFirst, readCommits } from '../git/commits.ts';
import { askGit } from '../git/run.ts';
import { must } from '../system/collections.ts';
import type { Tip } from './scope.ts';
import type { Judged } from './verdict.ts';

const MAX_LOG_COMMITS = 50;

/** A log commit outside a tip's history that adds a record which a commit there lacks. */
export interface RecordElsewhere {
  logCommit: Commit;
  /** Where it is: on a branch, or else only in the reflog. */
  branch: string | undefined;
}

/** Looks in the reflog and on the other local branches, as after a reset or a cherry-pick of just the work. */
export async function findRecordsElsewhere(
  project: Project,
  tip: Tip,
  missing: readonly Judged[],
): Promise<RecordElsewhere[]> {
  const open = missing.filter(({ needs, recordRevertedOn }) => needs.length > 0 && !recordRevertedOn);
  const commits = open.map(({ commit }) => commit);
  if (commits.length === 0) return [];
  const limits = ['--no-merges', '--full-diff', `--max-count=${MAX_LOG_COMMITS}`, sinceAuthored(commits)];
  const walk = {
    revs: [`^${tip.sha}`],
    flags: [...limits, '--branches', '--reflog'],
    paths: logRoots(project),
  };
  const candidates = (await readCommits(project, walk)).filter((commit) => isLogCommit(project, commit));
  const added = new Map<LogRecord, RecordChange>();
  for (const change of await readRecordChanges(project, candidates))
    for (const record of change.after ? findLost(validRecords(change.after), change.before) : [])
      added.set(record, change);
  const { found } = await matchCited(project, [...added.keys()].flatMap(citedBy), commits, [tip.sha]);
  const logCommits = new Set<Commit>();
  for (const { commit, needs } of open) {
    const matches = [...found].filter(([, match]) => match.commit === commit);
    const sources = matches.map(([{ record }, { how }]) => ({ ...must(added.get(record)), how }));
    for (const need of needs) {
      // A waiver for a commit that only resembles this one may have been withdrawn on purpose.
      const source = sources.find(
        ({ format, how }) => format.role === need.role || (format.role === 'waiver' && how === 'sha'),
      );
      if (source) logCommits.add(source.commit);
    }
  }
  const branchOf = (sha: string) =>
    askGit(project, [
      'for-each-ref',
      '--count=1',
      '--format=%(refname:short)',
      '--contains',
      sha,
      'refs/heads',
    ]);
  return Promise.all(
    oldestFirst([...logCommits]).map(async (logCommit) => ({
      logCommit,
      branch: await branchOf(logCommit.sha),
    })),
  );
}
