import { basename } from 'node:path';
import { once, unique } from '../base/collections.ts';
import type { LogFormat, LogRecord } from '../formats/format.ts';
import { findLost } from '../formats/shared/lost.ts';
import type { Commit } from '../git/commits.ts';
import { resolveObjects } from '../git/objects.ts';
import { askGit } from '../git/run.ts';
import { loadVersions } from '../project/logs.ts';
import type { Project } from '../project/project.ts';

/** A published record that a tip no longer has. */
export interface Loss {
  record: LogRecord;
  /** A commit that has it. */
  source: string;
  /** `ours` is a merge that takes nothing at all from the other side. */
  cause: 'merge' | 'ours' | 'revert';
  isFileGone: boolean;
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
  const load = (shas: string[]) =>
    readLog(
      project,
      format,
      shas.map((sha) => `${sha}:${path}`),
    );
  const outgoing = new Set(commits.map(({ sha }) => sha));
  const published = unique(commits.flatMap(({ parents }) => parents.filter((sha) => !outgoing.has(sha))));
  const [atTip, ...sides] = await load([tip, ...published]);
  const suspects = sides.filter((side) => lacks(atTip, side).size > 0);
  if (suspects.length === 0) return [];

  const losses: Loss[] = [];
  for (const merge of merges) {
    const [result, ...parents] = await load([merge.sha, ...merge.parents]);
    for (const [index, parent] of parents.entries()) {
      const lackedBy = (versions: readonly (Version | undefined)[]) =>
        versions.map((each) => lacks(each, parent));
      const [gone, unpublished] = [lackedBy([result, atTip]), lackedBy(suspects)];
      const dropped = (parent?.records() ?? []).filter(
        (record) => gone.every((set) => set.has(record)) && unpublished.some((set) => !set.has(record)),
      );
      if (dropped.length === 0) continue;
      const forks = (await askGit(project, ['merge-base', '--all', ...merge.parents]))?.split('\n');
      // With no common history, the other side's log is another project's.
      if (!forks) continue;
      const [atParents, atForks] = [lackedBy(parents), lackedBy(await load(forks))];
      // A subtree merge, or one across a rename, carries entries into a file of the same name elsewhere.
      const elsewhere = lackedBy(
        await readLog(
          project,
          format,
          merge.changes.flatMap((change) => (basename(change.path) === basename(path) && change.blob) || []),
        ),
      );
      const wasDeletedBefore = (record: LogRecord) =>
        atForks.some((set) => !set.has(record)) && atParents.some((set) => set.has(record));
      const cause = (await takesNothing(project, merge)) ? 'ours' : 'merge';
      for (const record of dropped) {
        if (!wasDeletedBefore(record) && elsewhere.every((set) => set.has(record)))
          losses.push({ record, source: merge.parents[index] ?? '', cause, isFileGone: !atTip });
      }
    }
  }
  return losses;
}

interface Version {
  text: string;
  records(): LogRecord[];
}

async function readLog(
  project: Project,
  format: LogFormat,
  names: string[],
): Promise<(Version | undefined)[]> {
  const versions = await loadVersions(project, names);
  return names.map((name) => {
    const file = versions.read(name, format.roots[0] ?? '');
    return file && { text: file.text, records: once(() => format.parse(file).records) };
  });
}

/** The records of `reference` that a version lacks. */
function lacks(version: Version | undefined, reference: Version | undefined): Set<LogRecord> {
  if (!reference || version?.text.startsWith(reference.text)) return new Set();
  return new Set(findLost(reference.records(), version?.records() ?? []));
}

async function takesNothing(project: Project, { sha, parents }: Commit): Promise<boolean> {
  const trees = await resolveObjects(project, [`${sha}^{tree}`, `${parents[0]}^{tree}`]);
  return new Set(trees.values()).size === 1;
}
