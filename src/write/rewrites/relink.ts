import type { Cited } from '../../core/links/citations.ts';
import { fullestSha } from '../../core/links/citations.ts';
import { hashPath } from '../../core/links/fingerprints.ts';
import { relinkText, type Successor } from '../../core/links/relink-text.ts';
import type { Resolution } from '../../core/links/resolve.ts';
import { canAmendTip } from '../../core/log-commit.ts';
import { loadVersions } from '../../core/logs.ts';
import { formatOf, logRoots, type Project } from '../../core/project.ts';
import type { Link } from '../../gate/coverage.ts';
import { findUnmentionedPaths } from '../../gate/squashes.ts';
import type { Commit } from '../../git/commits.ts';
import { bySha, readBySha, shasOf, shortSha } from '../../git/commits.ts';
import { readRebaseFile } from '../../git/repo.ts';
import { uncommittedFiles } from '../../git/worktree.ts';
import { groupBy, must, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { readText } from '../../system/read-files.ts';
import { capitalise, plural, quoted, splitLines } from '../../system/text.ts';
import type { CommitMode } from '../commit-logs.ts';
import { commitLogs } from '../commit-logs.ts';
import { editLogs, type PlannedEdit } from '../edit-logs.ts';
import { describeCommits } from '../facts.ts';
import type { MixedSquash } from './squashed.ts';

const MAX_UNRECORDED_FILES = 20;

/** A citation, and the commit that it is to name. */
export interface Move {
  cited: Cited;
  sha: string;
}

export interface Relinked {
  citations: number;
  files: number;
  /** The log commit, if one was made. */
  sha?: string | undefined;
  /** The files that were changed but not committed. */
  onDisk: { path: string; hasOtherEdits: boolean }[];
  /** The files that were left alone, since an autostash would conflict with the change. */
  stashed: string[];
  /** The citations whose commit was not found. */
  lost?: Resolution[];
  /** The waivers that a squash has ended, wholly or in part. */
  withdrawn?: string[];
}

export interface RelinkOptions {
  commit: boolean;
  /** False makes a new log commit even if the last one could take the change. */
  mayAmend?: boolean;
  squashes?: readonly MixedSquash[];
}

export const NOTHING_RELINKED: Relinked = { citations: 0, files: 0, onDisk: [], stashed: [] };

/** Rewrites citations. Files with edits of the user's change on disk only. */
export async function applyMoves(
  project: Project,
  moves: Move[],
  { commit, mayAmend = true, squashes = [] }: RelinkOptions,
): Promise<Relinked> {
  if (moves.length === 0) return NOTHING_RELINKED;
  const commits = await readBySha(project, unique(shasOf(moves)));
  const successorOf = await describeSuccessors(project, commits, moves, squashes);
  const relink = (path: string, text = '') =>
    relinkText(must(formatOf(project, path)).parse({ path, text }), successorOf);
  const planEdit = (path: string): PlannedEdit => ({
    format: must(formatOf(project, path)),
    unfinished: true,
    commits,
    plan: () => ({ path, title: 'relink records after a rewrite', apply: (text) => relink(path, text) }),
  });
  const citing = unique(moves.map(({ cited }) => cited.record.path));
  const stashed = await findStashConflicts(project, citing, relink);
  const dirty = new Set((await uncommittedFiles(project, logRoots(project))).map(({ path }) => path));
  const paths = citing.filter((path) => !stashed.includes(path));
  const toWrite = paths.filter((path) => !commit || dirty.has(path));
  const toCommit = paths.filter((path) => commit && !dirty.has(path));
  await editLogs(project, toWrite.map(planEdit));
  const mode: CommitMode | undefined = mayAmend && (await canAmendTip(project)) ? { amend: true } : undefined;
  const { sha } = await commitLogs(project, toCommit.map(planEdit), mode);
  const citations = moves.filter(({ cited }) => paths.includes(cited.record.path)).length;
  const onDisk = toWrite.map((path) => ({ path, hasOtherEdits: dirty.has(path) }));
  return { citations, files: paths.length, sha, onDisk, stashed };
}

/** A hook's lines start with a `prefix`. A command's have none, and start with a capital. */
export function relinkLines(
  { citations, files, sha, onDisk, stashed, lost = [], withdrawn = [] }: Relinked,
  prefix = '',
) {
  const lines: string[] = [];
  const say = (clause: string) => lines.push(prefix ? prefix + clause : capitalise(clause));
  const where = sha ? `, in the log commit ${shortSha(sha)}` : '';
  if (citations > 0) say(`relinked ${plural(citations, 'citation')} in ${plural(files, 'file')}${where}.`);
  for (const { path, hasOtherEdits } of onDisk)
    say(
      `updated ${path} but did not commit it${hasOtherEdits ? ', as it has other uncommitted edits' : ''}.`,
    );
  for (const path of withdrawn) say(`the waiver ${path} no longer counts for the squashed commit.`);
  for (const path of stashed) {
    const remedy = `Once the stash is applied, run: ${command('relink')}`;
    say(`did not update ${path}: your stashed edits are next to the SHAs in it. ${remedy}`);
  }
  return [...lines, ...lost.map((each) => `${prefix}${describeLost(each)} The record is unchanged.`)];
}

/** The message for a citation whose commit was not found. */
export function describeLost({ cited, old, ambiguous }: Resolution): string {
  const { record, sha } = cited;
  const subject = old?.subject ?? cited.fingerprint?.subject;
  const line = record.citations.find((citation) => citation.sha === sha)?.line ?? record.line;
  const fate = ambiguous ? 'matches more than one commit' : 'was dropped, or is not on this branch';
  return `${record.path}:${line} cites ${sha}${subject ? ` ${quoted(subject)}` : ''}, which ${fate}.`;
}

export function movesOf(resolutions: readonly Resolution[]): Move[] {
  const moved = resolutions.filter(({ sha, how }) => sha && how !== 'sha');
  return moved.map(({ cited, sha }) => ({ cited, sha: must(sha) }));
}

async function describeSuccessors(
  project: Project,
  commits: readonly Commit[],
  moves: readonly Move[],
  squashes: readonly MixedSquash[],
): Promise<Successor> {
  const successors = bySha(await describeCommits(project, commits));
  const byCommit = groupBy(moves, ({ sha }) => sha);
  // A new fingerprint would cover the whole squash, so it lists as unrecorded the files that the old ones did not cover.
  for (const commit of commits) {
    const links = (byCommit.get(commit.sha) ?? []).map(
      ({ cited }): Link => ({
        commit,
        record: cited.record,
        fingerprint: cited.fingerprint,
        how: 'fingerprint',
      }),
    );
    const brought = squashes.find((each) => each.commit.sha === commit.sha)?.paths ?? [];
    const paths = unique([...brought, ...findUnmentionedPaths(project, commit, links)]);
    must(successors.get(commit.sha)).fingerprint.unrecorded = paths
      .slice(0, MAX_UNRECORDED_FILES)
      .map(hashPath);
  }
  const byPrefix = groupBy(moves, ({ cited }) => shortSha(cited.sha));
  return (sha) => {
    const move = byPrefix
      .get(shortSha(sha))
      ?.find(({ cited }) => fullestSha(cited).startsWith(sha) || sha.startsWith(fullestSha(cited)));
    return move && successors.get(move.sha);
  };
}

/** Under `--autostash`, the user's edits come back after this hook. They would conflict with a relinked line next to theirs. */
async function findStashConflicts(
  project: Project,
  paths: string[],
  relink: (path: string, text: string) => string,
): Promise<string[]> {
  const stash = readRebaseFile(project.repo, 'autostash');
  if (!stash) return [];
  const names = paths.flatMap((path) => [`${stash}:${path}`, `${stash}^:${path}`]);
  const versions = await loadVersions(project, names);
  return paths.filter((path) => {
    if (versions.idOf(`${stash}:${path}`) === versions.idOf(`${stash}^:${path}`)) return false;
    const text = readText(project.root, path)?.text ?? '';
    // A NUL stands for each end of the file, so that lines which the user added there count as edits too.
    const linesOf = (content = '') => ['\0', ...splitLines(content), '\0'];
    const stashed = linesOf(versions.read(`${stash}:${path}`, path)?.text).join('\n');
    const lines = linesOf(text);
    const unchanged = new Set(linesOf(relink(path, text)));
    const withContext = (index: number) => lines.slice(Math.max(0, index - 2), index + 3).join('\n');
    return lines.some((line, index) => !unchanged.has(line) && !stashed.includes(withContext(index)));
  });
}
