import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { withLogsInUse } from '../../core/detect.ts';
import { fullestShas } from '../../core/links/citations.ts';
import { existsIn, isSure, pathMatcher } from '../../core/path-match.ts';
import { openProject, type Project } from '../../core/project.ts';
import { placeOf } from '../../core/record.ts';
import type { QueryRecords } from '../../core/records/index.ts';
import { openRecords } from '../../core/records/index.ts';
import type { RecordsResult } from '../../core/results.ts';
import { type Commit, readBySha, shasOf } from '../../git/commits.ts';
import { pathHistory } from '../../git/history.ts';
import { resolveCommits } from '../../git/objects.ts';
import { isTracked } from '../../git/tracked.ts';
import { isDefined, must, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { UserError } from '../../system/errors.ts';
import { exists, fromRoot, listFolder, resolveTyped } from '../../system/read-files.ts';
import { compare, plural, quoted } from '../../system/text.ts';
import { foundJson } from '../found.ts';
import { messageJson } from '../messages.ts';
import { markStale } from '../stale.ts';
import { type Explanation, findExplanations } from './explanations.ts';
import { type LineChange, traceLines } from './line-history.ts';
import { findPullRequests } from './pull-requests.ts';
import { rankCommits, rankExplanations } from './rank.ts';
import { remember } from './remember.ts';

export interface Answer {
  project: Project;
  /** For a line, the one that explains most comes first, and otherwise the newest. */
  commits: Commit[];
  explanations: Explanation[];
  /** How the commits were found. */
  via: string;
  /** By SHA: the number of each commit's pull request, and for a line what the commit did to it. */
  pullRequests: Map<string, number>;
  changes: Map<string, LineChange>;
  /** The line has a change that is not committed. */
  isEdited: boolean;
}

/** The commits that a target stands for. */
interface History {
  shas: string[];
  via: string;
  path?: string;
  changes?: LineChange[];
  isEdited?: boolean;
}

/** The `why` command, for a path, a `path:line` or a commit. */
export async function askWhy(target: string): Promise<Answer> {
  const project = withLogsInUse(await openProject());
  const revisions = await resolveCommits(project, ['HEAD', target]);
  const head = revisions.get('HEAD');
  // The logs are read while git walks the history.
  const opening = setImmediate().then(() => openRecords(project));
  const [history, query] = await Promise.all([
    readHistory(project, target, head, revisions.get(target)),
    opening,
  ]);
  const { shas, via, path, isEdited = false } = history;
  const changes = new Map(history.changes?.map((change) => [change.sha, change]));
  const commits = await remember(project.repo, ['commits', shas], () => readBySha(project, shas));
  if (changes.size > 0) commits.sort((a, b) => b.committerTime - a.committerTime);
  const [explanations, pullRequests] = await Promise.all([
    findExplanations(project, query, commits, head),
    head ? findPullRequests(project.repo, head, commits) : new Map<string, number>(),
  ]);
  const notes = path ? findNotes(project, query, path, history.changes ?? [], explanations) : [];
  return {
    project,
    commits: changes.size > 0 ? rankCommits(project, commits, changes, explanations) : commits,
    explanations: await markStale(project, [
      ...rankExplanations(project, explanations, path, changes),
      ...notes,
    ]),
    via,
    pullRequests,
    changes,
    isEdited,
  };
}

export function whyJson({ explanations, commits, via, pullRequests, changes }: Answer): RecordsResult {
  const { version, records } = foundJson(
    explanations.map((explanation) => ({ ...explanation, reason: `${via}: ${explanation.reason}` })),
  );
  return {
    version,
    records: records.map((record, at) => {
      const { revision } = must(explanations[at]);
      return { ...record, ...(revision && { revision }) };
    }),
    messages: commits.map((commit) => {
      const change = changes.get(commit.sha);
      return messageJson(commit, {
        pr: pullRequests.get(commit.sha),
        reason: change ? describeChange(change) : via,
      });
    }),
  };
}

/** What a commit did to the line, in a few words. */
export function describeChange({ effect, from }: LineChange): string {
  if (effect === 'earlier') return 'changed the text that the line replaced';
  if (from === undefined) return `${effect} the line`;
  return effect === 'moved' ? `moved the line from ${from}` : `${effect} the line, which was in ${from}`;
}

async function readHistory(
  project: Project,
  target: string,
  head: string | undefined,
  commit: string | undefined,
): Promise<History> {
  const isThere = (typed: string) => exists(resolveTyped(typed));
  const [, file = target, first, last = first] =
    (!isThere(target) && /^(.+?):([1-9]\d*)(?:-([1-9]\d*)|:\d+)?$/.exec(target)) || [];
  if (commit && !isThere(file)) return { shas: [commit], via: 'from the commit' };
  const path = fromRoot(project.root, file);
  if (first !== undefined) {
    const ends = [Number(first), Number(last)];
    const traced = await traceLines(project.repo, head, path, [Math.min(...ends), Math.max(...ends)]);
    if (traced.changes.length === 0 && !(await isTracked(project.repo, path)))
      throw new UserError(
        `${path}:${first}: git does not track this file.`,
        'Name a line of a committed file.',
      );
    return { ...traced, shas: shasOf(traced.changes), path, via: "from the line's history" };
  }
  const shas = await pathHistory(project, path, listFolder(join(project.root, path)).length > 0);
  if (shas.length > 0 || isThere(file))
    return { shas, path, via: `from ${plural(shas.length, 'commit')} of history` };
  throw new UserError(
    `${quoted(target)} is neither a path nor a commit in this repository.`,
    `To look for words: ${command('search <words>')}`,
  );
}

/** The notes that name the file, or one that the line was in, and that are not among the explanations yet. The closest match comes first. */
function findNotes(
  project: Project,
  query: QueryRecords,
  path: string,
  changes: readonly LineChange[],
  explanations: readonly Explanation[],
): Explanation[] {
  const names = unique([path, ...changes.map(({ from }) => from).filter(isDefined)]);
  const match = pathMatcher(
    names.map((name) => ({ path: name })),
    existsIn(project.root),
  );
  const namesIt = (written: string) => match(written).some(isSure);
  const listed = new Set(explanations.map(({ record }) => placeOf(record)));
  const notes = query((records) => records.find('filesInNotes', namesIt)).filter(
    (record) => !listed.has(placeOf(record)),
  );
  return notes
    .map((record) => ({
      record,
      best: must(record.files.flatMap(match).sort((a, b) => b.score - a.score)[0]),
    }))
    .sort((a, b) => b.best.score - a.best.score || compare(b.record.date, a.record.date))
    .map(({ record, best }) => ({
      record,
      commits: fullestShas(record),
      reason: `it cites none of these commits; ${best.reason}`,
      about: [],
      fingerprints: [],
      links: [],
    }));
}
