import { basename } from 'node:path';
import type { LogFormat } from '../core/format.ts';
import { findLost } from '../core/links/record-changes.ts';
import type { Problem } from '../core/lint/problems.ts';
import { redact } from '../core/lint/secrets.ts';
import { loadVersions } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { filesAt } from '../git/history.ts';
import { resolveObjects } from '../git/objects.ts';
import { askGit } from '../git/run.ts';
import { isDefined, must, unique, uniqueBy } from '../system/collections.ts';
import { command, pasteQuote } from '../system/command.ts';
import { quoted } from '../system/text.ts';
import type { PushedLog } from './pushed-logs.ts';
import { toVersion, type Version } from './pushed-logs.ts';
import { commandAt, findReader } from './reader.ts';
import { isRevert } from './reverts.ts';
import { branchesFirst, publishedParents, reachedFrom, type Scope, type Tip } from './scope.ts';

/** A published record that a tip no longer has. */
interface Loss {
  record: LogRecord;
  /** A commit that has it. */
  source: string;
  /** `ours` is a merge that takes nothing at all from the other side. */
  cause: 'merge' | 'ours' | 'revert';
  isFileGone: boolean;
}

/** Undefined where the file is absent. */
type Versions = readonly (Version | undefined)[];

/** Two causes only warn: an urgent revert must get through, and whoever runs `git merge -s ours` means to drop the other side. */
const CAUSES = {
  merge: ['error', 'was lost in a merge, but the log is append-only.'],
  ours: ['warning', 'is removed from the log by a merge that takes nothing from the other branch.'],
  revert: ['warning', 'is removed from the log by a revert.'],
} as const;

/** Published records that leave an append-only log through a merge or a revert, where no other check sees it. */
export async function findLostRecords(
  project: Project,
  scope: Scope,
  logs: readonly PushedLog[],
  inherited: ReadonlySet<Commit>,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  if (!scope.commits.some((commit) => commit.parents.length > 1 || isRevert(commit))) return problems;
  for (const format of project.formats.filter(({ restoredBy }) => restoredBy)) {
    const own = logs.filter((each) => each.format.name === format.name);
    for (const tip of branchesFirst(scope.tips)) {
      const commits = reachedFrom(tip.sha, scope.commits);
      const merges = commits.filter((commit) => commit.parents.length > 1 && !inherited.has(commit));
      const losses = own.flatMap((log) => lostInReverts(log, new Set(commits))).filter(isInNoOtherFile(own));
      for (const path of merges.length > 0 ? await filesToCompare(project, format, commits) : [])
        losses.push(...(await lostInMerges(project, format, path, commits, merges)));
      if (losses.length > 0) problems.push(...(await report(project, format, tip, losses)));
    }
  }
  return uniqueBy(problems, ({ file, about, field }) => [file, about, field].join('\0'));
}

async function report(project: Project, format: LogFormat, tip: Tip, losses: Loss[]): Promise<Problem[]> {
  const [titles, reader] = await Promise.all([
    redact(losses.map(({ record }) => record.title)),
    findReader(project),
  ]);
  return losses.map(({ record: { id, title, path }, source, cause, isFileGone }, index) => {
    const [severity, what] = CAUSES[cause];
    const restore = () =>
      format.restoredBy && !isFileGone
        ? command(format.restoredBy, [shortSha(source)])
        : `git checkout ${shortSha(source)} -- ${pasteQuote(path)}`;
    const message = [id, quoted(must(titles[index])), what].filter(Boolean).join(' ');
    const identity = { about: `${id} ${title}`, field: cause };
    return {
      file: path,
      line: 1,
      rule: 'entry-lost',
      severity,
      message,
      remedy: commandAt(reader, tip, restore),
      ...identity,
    };
  });
}

/** The records that the reverts among `commits` remove. */
function lostInReverts({ touches, bases, atTips }: PushedLog, commits: ReadonlySet<Commit>): Loss[] {
  return touches
    .filter(({ commit }) => commits.has(commit) && isRevert(commit))
    .flatMap(({ commit, befores: [before], after }) =>
      lacking(before, after)
        .filter(keptByAny(before, bases))
        .filter(lackedByAny(before, atTips))
        .map((record) => ({ record, source: must(commit.parents[0]), cause: 'revert', isFileGone: !after })),
    );
}

/** Reverting a move between a log's files takes a record out of one, and puts it back into another. */
function isInNoOtherFile(logs: readonly PushedLog[]): (loss: Loss) => boolean {
  return ({ record }) =>
    logs
      .filter(({ path }) => path !== record.path)
      .flatMap(({ atTips }) => atTips.flatMap((version) => version?.parsed().records ?? []))
      .every(({ title, reason }) => title !== record.title || reason !== record.reason);
}

/** The log's single file, and the published files in its folders that the tip lacks, unless their records moved there. */
async function filesToCompare(
  project: Project,
  format: LogFormat,
  commits: readonly Commit[],
): Promise<string[]> {
  const [single, tip] = [must(format.roots[0]), must(commits[0]).sha];
  const list = async (sha: string) =>
    (await Promise.all(format.roots.slice(1).map((folder) => filesAt(project, sha, folder)))).flat();
  const kept = new Set(await list(tip));
  const gone = new Map<string, string>();
  for (const sha of publishedParents(commits))
    for (const path of await list(sha))
      if (format.owns(path) && !kept.has(path)) gone.set(path, `${sha}:${path}`);
  if (gone.size === 0) return [single];
  const versions = await loadVersions(project, [`${tip}:${single}`, ...gone.values()]);
  const recordsOf = (name: string, path: string) => {
    const file = versions.read(name, path);
    return file ? format.parse(file).records : [];
  };
  const left = [...gone].flatMap(([path, name]) => recordsOf(name, path));
  return unique([single, ...findLost(left, recordsOf(`${tip}:${single}`, single)).map(({ path }) => path)]);
}

/**
 * The records of one file that `merges` drop, among `commits`, which are a tip and its outgoing history. A merge that takes one
 * side's file whole shows no change of its own, so it is compared with each parent.
 */
async function lostInMerges(
  project: Project,
  format: LogFormat,
  path: string,
  commits: readonly Commit[],
  merges: readonly Commit[],
): Promise<Loss[]> {
  const tip = must(commits[0]).sha;
  const read = async (names: string[]): Promise<Versions> => {
    const versions = await loadVersions(project, names);
    return names.map((name) => {
      const file = versions.read(name, path);
      return file && toVersion(format, file);
    });
  };
  const readAt = (shas: string[]) => read(shas.map((sha) => `${sha}:${path}`));
  const [atTip, ...sides] = await readAt([tip, ...publishedParents(commits)]);
  const sidesWithLosses = sides.filter((side) => lacking(side, atTip).length > 0);
  if (sidesWithLosses.length === 0) return [];

  const losses: Loss[] = [];
  for (const merge of merges) {
    const [result, ...parents] = await readAt([merge.sha, ...merge.parents]);
    const dropped = parents.map((parent) =>
      lacking(parent, result)
        .filter(lackedByAny(parent, [atTip]))
        .filter(keptByAny(parent, sidesWithLosses)),
    );
    if (dropped.flat().length === 0) continue;
    const forks = (await askGit(project, ['merge-base', '--all', ...merge.parents]))?.split('\n');
    // With no common history, the other side's log is another project's.
    if (!forks) continue;
    const [atForks, elsewhere, isOurs] = await Promise.all([
      readAt(forks),
      // A subtree merge, or one across a rename, carries entries into a file of the same name elsewhere.
      read(
        merge.changes
          .filter((change) => basename(change.path) === basename(path))
          .map(({ blob }) => blob)
          .filter(isDefined),
      ),
      takesNothing(project, merge),
    ]);
    for (const [index, records] of dropped.entries()) {
      const [parent, source] = [parents[index], must(merge.parents[index])];
      const [wasShared, wasDeleted] = [keptByAny(parent, atForks), lackedByAny(parent, parents)];
      const isMoved = keptByAny(parent, elsewhere);
      const lost = records.filter((record) => !(wasShared(record) && wasDeleted(record)) && !isMoved(record));
      const cause = isOurs ? 'ours' : 'merge';
      losses.push(...lost.map((record): Loss => ({ record, source, cause, isFileGone: !atTip })));
    }
  }
  return losses;
}

/** The records of `reference` that a version lacks. */
function lacking(reference: Version | undefined, version: Version | undefined): LogRecord[] {
  if (!reference || version?.file.text.startsWith(reference.file.text)) return [];
  return findLost(reference.parsed().records, version?.parsed().records ?? []);
}

/** Returns a test of whether a record of `reference` is missing from any of the versions. */
function lackedByAny(reference: Version | undefined, versions: Versions): (record: LogRecord) => boolean {
  const lacked = new Set(versions.flatMap((version) => lacking(reference, version)));
  return (record) => lacked.has(record);
}

/** Returns a test of whether a record of `reference` is still in any of the versions. */
function keptByAny(reference: Version | undefined, versions: Versions): (record: LogRecord) => boolean {
  const tests = versions.map((version) => lackedByAny(reference, [version]));
  return (record) => tests.some((isLacked) => !isLacked(record));
}

async function takesNothing(project: Project, { sha, parents }: Commit): Promise<boolean> {
  const trees = await resolveObjects(project, [`${sha}^{tree}`, `${parents[0]}^{tree}`]);
  return new Set(trees.values()).size === 1;
}
