import { basename } from 'node:path';
import { fullestSha, fullestShas, sameSha } from '../../core/links/citations.ts';
import type { Fingerprint } from '../../core/links/fingerprint-comment.ts';
import { commitKeys, type How } from '../../core/links/match.ts';
import { traceInCommitRecords } from '../../core/links/record-changes.ts';
import { type Resolution, resolveRecords } from '../../core/links/resolve.ts';
import { couldBeSquash, readAddedShas } from '../../core/links/squash.ts';
import { formatOf, type Project, roleOf } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { contentKey, placeOf } from '../../core/record.ts';
import type { QueryRecords } from '../../core/records/index.ts';
import type { Link } from '../../gate/coverage.ts';
import { type Commit, pathsOf, readBySha, shasOf, shortSha } from '../../git/commits.ts';
import { headSha } from '../../git/refs.ts';
import { isShallow } from '../../git/repo.ts';
import { groupBy, isDefined, must, unique, uniqueBy } from '../../system/collections.ts';
import type { Found } from '../found.ts';
import { type Backport, findBackports, readRecordsBeside } from './backports.ts';
import { listBeingPruned, listPruned, readPruned } from './pruned.ts';

/** A record that `why` found, with its links to the commits that were asked about. */
export interface Explanation extends Found {
  /** The asked-about commits that the record explains. */
  about: Commit[];
  /** The record's fingerprints of those commits. After a squash, these describe the commits that went into it. */
  fingerprints: Fingerprint[];
  /** The same, as the gate would see it. */
  links: Link[];
  /** For a record that is not on disk: a commit or branch that has its file. */
  revision?: string | undefined;
}

/** The records that have a key in an index. */
type Find = (index: 'commits' | 'inCommit', keys: Set<string>) => Promise<LogRecord[]>;

const HOW: Record<How, (now: string, then: string) => string> = {
  sha: (now) => `it cites ${now}`,
  fingerprint: (now, then) => `it cites ${then}, which was rewritten as ${now}`,
  squash: (now, then) => `it cites ${then}, squashed into ${now}, which added the record`,
  contents: (now, then) => `it cites ${then}, whose lines are now in ${now}`,
};

/**
 * The records behind some commits, in the commits' order: those on disk, those that were pruned, and for a backport those of
 * its original. Waivers, and notes that cite a commit, are among them. The commits must have their `changes`.
 */
export async function findExplanations(
  project: Project,
  query: QueryRecords,
  commits: readonly Commit[],
  knownHead?: string,
): Promise<Explanation[]> {
  if (commits.length === 0) return [];
  const head = knownHead ?? (await headSha(project));
  let deleted = head ? await listPruned(project, head) : [];
  const revisions = new Map<LogRecord, string>();
  const find: Find = async (index, keys) => {
    const pruned = await readPruned(project, deleted, (key) => keys.has(key));
    for (const { record, revision } of pruned) revisions.set(record, revision);
    const onDisk = query((records) => records.find(index, (key) => keys.has(key)));
    return [...onDisk, ...pruned.map(({ record }) => record)];
  };
  let { explanations, candidates } = await link(project, commits, find);
  const lacking = (isWanted: (record: LogRecord) => boolean) => {
    const explained = new Set(
      explanations.filter(({ record }) => isWanted(record)).flatMap(({ about }) => about),
    );
    return commits.filter((commit) => !explained.has(commit));
  };
  const mayLackEntry = lacking(({ path }) => formatOf(project, path)?.keptForARelease === true).length > 0;
  const beingPruned = head && mayLackEntry ? await listBeingPruned(project, head) : [];
  if (beingPruned.length > 0) {
    deleted = [...beingPruned, ...deleted];
    ({ explanations, candidates } = await link(project, commits, find));
  }
  const backports = await findBackports(
    project,
    lacking((record) => explains(project, record)),
    candidates,
  );
  const all = [...explanations, ...(await linkBackports(project, backports, find, revisions))];
  const order = new Map(commits.map((commit, index) => [commit, index]));
  const byOrder = (a: Commit | undefined, b: Commit | undefined) =>
    must(order.get(must(a))) - must(order.get(must(b)));
  return Array.from(
    groupBy(all, ({ record }) => `${revisions.get(record)} ${placeOf(record)}`).values(),
    (same): Explanation => {
      const first = must(same[0]);
      return {
        ...first,
        about: unique(same.flatMap(({ about }) => about)).sort(byOrder),
        commits: unique(same.flatMap((explanation) => explanation.commits)),
        links: same.flatMap(({ links }) => links),
        revision: revisions.get(first.record),
      };
    },
  ).sort((a, b) => byOrder(a.about[0], b.about[0]));
}

/** Whether a record gives a commit's reasons, as a waiver and notes do not claim to. */
export function explains(project: Project, record: LogRecord): boolean {
  return !['notes', 'waiver'].includes(roleOf(project, record) ?? '');
}

/** An explanation for each record that cites one of the commits, and for each that one of them added with its work. */
async function link(project: Project, commits: readonly Commit[], find: Find) {
  // In a shallow clone, the oldest commit only seems to add every record.
  const mixed = commits.filter(
    (commit) => couldBeSquash(project, commit) && !(commit.parents.length === 0 && isShallow(project.repo)),
  );
  const squashes = await readAddedShas(project, mixed.toReversed());
  const candidates = await find(
    'commits',
    new Set([...commits.flatMap(commitKeys), ...[...squashes.values()].flat()]),
  );
  const tips = unique(['HEAD', commits[0]?.sha ?? 'HEAD']);
  const resolutions = await resolveRecords(project, candidates, { tips, squashes, known: commits });
  const asked = new Map<string | undefined, Commit>(commits.map((commit) => [commit.sha, commit]));
  const explanations: Explanation[] = [];
  for (const [record, all] of groupBy(resolutions, ({ cited }) => cited.record)) {
    const hits = all.filter(({ sha }) => asked.has(sha));
    if (hits.length === 0) continue;
    explanations.push({
      record,
      about: hits.map(({ sha }) => must(asked.get(sha))),
      fingerprints: hits.map(({ cited }) => cited.fingerprint).filter(isDefined),
      commits: all.map(({ sha, cited }) => sha ?? fullestSha(cited)),
      links: hits.map(({ sha, how, cited }) => ({
        commit: must(asked.get(sha)),
        record,
        how: must(how),
        fingerprint: cited.fingerprint,
      })),
      reason: describe(hits),
    });
  }
  for (const [record, about] of await findInCommit(project, find, mixed)) {
    const reason = `it was added with the work, in ${shasOf(about).map(shortSha).join(', ')}`;
    const links = about.map((commit): Link => ({ commit, record, how: 'added' }));
    explanations.push({ record, about, links, fingerprints: [], commits: shasOf(about), reason });
  }
  return { explanations, candidates };
}

/** The explanations of the originals, linked to their copies. Records from other branches are added to `revisions`. */
async function linkBackports(
  project: Project,
  backports: readonly Backport[],
  find: Find,
  revisions: Map<LogRecord, string>,
): Promise<Explanation[]> {
  if (backports.length === 0) return [];
  const originals = await readBySha(project, unique(backports.map(({ original }) => original)));
  const beside = await readRecordsBeside(project, originals);
  for (const { record, revision } of beside) revisions.set(record, revision);
  const findAnywhere: Find = async (index, keys) => {
    const others = index === 'commits' ? beside.map(({ record }) => record) : [];
    return uniqueBy([...(await find(index, keys)), ...others], contentKey);
  };
  const { explanations } = await link(project, originals, findAnywhere);
  // Where this clone lacks the original, a record on disk may still cite it.
  const citing = await find('commits', new Set(backports.map(({ original }) => shortSha(original))));
  return backports.flatMap(({ copy, original }) => {
    const linked = explanations.filter(({ about }) => shasOf(about).includes(original));
    const bySha = citing
      .map((record) => ({ record, commits: fullestShas(record), fingerprints: [] }))
      .filter(({ commits }) => commits.some((sha) => sameSha(sha, original)));
    const reason = `it explains ${shortSha(original)}, which was cherry-picked as ${shortSha(copy.sha)}`;
    return [...linked, ...bySha].map((explanation) => ({
      ...explanation,
      about: [copy],
      links: [{ commit: copy, record: explanation.record, how: 'fingerprint' as const }],
      reason,
    }));
  });
}

/** The records that these commits added with their work, as they are now. */
async function findInCommit(project: Project, find: Find, commits: readonly Commit[]) {
  const found = new Map<LogRecord, Commit[]>();
  const names = new Set(commits.flatMap(pathsOf).map((path) => basename(path)));
  const current = names.size > 0 ? await find('inCommit', names) : [];
  for (const { commit, records } of await traceInCommitRecords(project, commits, current))
    for (const record of records.filter(({ reason }) => reason))
      found.set(record, [...(found.get(record) ?? []), commit]);
  return found;
}

function describe(hits: readonly Resolution[]): string {
  const list = (shas: string[]) => {
    const shorts = unique(shas.map(shortSha));
    return shorts.length > 4
      ? `${shorts.slice(0, 3).join(', ')} and ${shorts.length - 3} more`
      : shorts.join(', ');
  };
  return [...groupBy(hits, ({ how }) => must(how))]
    .map(([how, group]) =>
      HOW[how](list(group.map(({ sha }) => must(sha))), list(group.map(({ cited }) => cited.sha))),
    )
    .join('; ');
}
