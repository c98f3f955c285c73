import { basename } from 'node:path';
import type { LogFormat } from '../core/format.ts';
import { findLost } from '../core/links/lost.ts';
import { loadVersions } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import { shasOf } from '../git/commits.ts';
import { resolveObjects } from '../git/objects.ts';
import { askGit } from '../git/run.ts';
import { unique } from '../system/collections.ts';
import { isRevert } from './exempt.ts';
import { type PushedLog, toVersion, type Version } from './pushed-logs.ts';

/** A published record that a tip no longer has. */
export interface Loss {
  record: LogRecord;
  /** A commit that has it. */
  source: string;
  /** `ours` is a merge that takes nothing at all from the other side. */
  cause: 'merge' | 'ours' | 'revert';
  isFileGone: boolean;
}

/** Undefined where the file is absent. */
type Versions = readonly (Version | undefined)[];

/** The records that the reverts among `commits` take along. */
export function lostInReverts({ touches, bases, atTips }: PushedLog, commits: ReadonlySet<Commit>): Loss[] {
  return touches
    .filter(({ commit }) => commits.has(commit) && isRevert(commit))
    .flatMap(({ commit, befores: [before], after }) =>
      lacking(before, after)
        .filter(keptByAny(before, bases))
        .filter(lackedByAny(before, atTips))
        .map((record) => ({ record, source: commit.parents[0] ?? '', cause: 'revert', isFileGone: !after })),
    );
}

/**
 * The records that `merges` drop, among `commits`, which are a tip and its outgoing history. A merge that takes one
 * side's file whole shows no change of its own, so it is compared with each parent.
 */
export async function lostInMerges(
  project: Project,
  format: LogFormat,
  commits: readonly Commit[],
  merges: readonly Commit[],
): Promise<Loss[]> {
  const [path = '', tip = ''] = [format.roots[0], commits[0]?.sha];
  const read = async (names: string[]): Promise<Versions> => {
    const versions = await loadVersions(project, names);
    return names.map((name) => {
      const file = versions.read(name, path);
      return file && toVersion(versions.idOf(name) ?? '', file, () => format.parse(file));
    });
  };
  const readAt = (shas: string[]) => read(shas.map((sha) => `${sha}:${path}`));
  const outgoing = new Set(shasOf(commits));
  const published = unique(commits.flatMap(({ parents }) => parents.filter((sha) => !outgoing.has(sha))));
  const [atTip, ...sides] = await readAt([tip, ...published]);
  const suspects = sides.filter((side) => lacking(side, atTip).length > 0);
  if (suspects.length === 0) return [];

  const losses: Loss[] = [];
  for (const merge of merges) {
    const [result, ...parents] = await readAt([merge.sha, ...merge.parents]);
    const dropped = parents.map((parent) =>
      lacking(parent, result)
        .filter(lackedByAny(parent, [atTip]))
        .filter(keptByAny(parent, suspects)),
    );
    if (dropped.flat().length === 0) continue;
    const forks = (await askGit(project, ['merge-base', '--all', ...merge.parents]))?.split('\n');
    // With no common history, the other side's log is another project's.
    if (!forks) continue;
    const [atForks, elsewhere, isOurs] = await Promise.all([
      readAt(forks),
      // A subtree merge, or one across a rename, carries entries into a file of the same name elsewhere.
      read(
        merge.changes.flatMap((change) => (basename(change.path) === basename(path) && change.blob) || []),
      ),
      takesNothing(project, merge),
    ]);
    for (const [index, records] of dropped.entries()) {
      const [parent, source = ''] = [parents[index], merge.parents[index]];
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

/** Returns a test for the records of `reference`. */
function lackedByAny(reference: Version | undefined, versions: Versions): (record: LogRecord) => boolean {
  const lacked = new Set(versions.flatMap((version) => lacking(reference, version)));
  return (record) => lacked.has(record);
}

/** Likewise. */
function keptByAny(reference: Version | undefined, versions: Versions): (record: LogRecord) => boolean {
  const tests = versions.map((version) => lackedByAny(reference, [version]));
  return (record) => tests.some((isLacked) => !isLacked(record));
}

async function takesNothing(project: Project, { sha, parents }: Commit): Promise<boolean> {
  const trees = await resolveObjects(project, [`${sha}^{tree}`, `${parents[0]}^{tree}`]);
  return new Set(trees.values()).size === 1;
}
