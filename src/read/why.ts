import type { Piece } from '../core/format.ts';
import { citedShas } from '../core/links/citations.ts';
import { fullestSha } from '../core/links/cited.ts';
import { escapeSubject } from '../core/links/fingerprint-comment.ts';
import type { How } from '../core/links/match.ts';
import { type Resolution, resolveRecords } from '../core/links/resolve.ts';
import { couldBeSquash, readAddedShas } from '../core/links/squash.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { isShallow } from '../git/repo.ts';
import { groupBy, unique } from '../system/collections.ts';
import type { Found } from './found.ts';

export interface Story extends Found {
  /** The asked-about commits that the record speaks of. */
  about: Commit[];
}

const HOW: Record<How, (now: string, then: string) => string> = {
  sha: (now) => `it cites ${now}`,
  fingerprint: (now, then) => `it cites ${then}, whose fingerprint matches ${now}`,
  squash: (now, then) => `it cites ${then}, squashed into ${now}, which added the record`,
  contents: (now, then) => `it cites ${then}, whose lines are now in ${now}`,
};

/** The records behind some commits, in the commits' order. */
export async function findStories(
  project: Project,
  pieces: readonly Piece[],
  commits: readonly Commit[],
): Promise<Story[]> {
  if (commits.length === 0) return [];
  // In a shallow clone, the oldest commit only seems to add every record.
  const mixed = commits.filter(
    (commit) => couldBeSquash(project, commit) && !(commit.parents.length === 0 && isShallow(project.repo)),
  );
  const squashes = await readAddedShas(project, mixed.toReversed());
  const candidates = findCandidates(
    pieces,
    commits,
    [...squashes.values()].flatMap((shas) => [...shas]),
  );
  const tips = unique(['HEAD', commits[0]?.sha ?? 'HEAD']);
  const resolutions = await resolveRecords(project, candidates, { tips, squashes, known: commits });
  const order = new Map(commits.map((commit, index) => [commit.sha, index]));
  const place = (story: Story) => order.get(story.about[0]?.sha ?? '') ?? 0;
  return [...groupBy(resolutions, ({ cited }) => cited.record)]
    .flatMap(([record, all]): Story[] => {
      const hits = all.filter(({ sha }) => order.has(sha ?? ''));
      const places = unique(hits.flatMap(({ sha }) => order.get(sha ?? '') ?? [])).sort((a, b) => a - b);
      const about = places.flatMap((index) => commits[index] ?? []);
      const shas = all.map(({ sha, cited }) => sha ?? fullestSha(cited));
      return hits.length > 0 ? [{ record, about, commits: shas, reason: describe(hits) }] : [];
    })
    .sort((a, b) => place(a) - place(b));
}

/** The records that could be about these commits. The rest are never parsed. */
function findCandidates(
  pieces: readonly Piece[],
  commits: readonly Commit[],
  squashed: string[],
): LogRecord[] {
  const shas = [...squashed, ...commits.map(({ sha }) => shortSha(sha))];
  const times = commits.map(({ authorTime }) => `time=${authorTime}`);
  const subjects = commits.map(({ subject }) => `subject="${escapeSubject(subject)}"`);
  const marks = new Set([...shas, ...shas.map((sha) => sha.toUpperCase()), ...times, ...subjects]);
  // One pattern is quickest for a few marks, and a look-up for many.
  const few =
    marks.size <= 100
      ? new RegExp([...marks].map((mark) => mark.replace(/\W/g, '\\$&')).join('|'))
      : undefined;
  const mentions = (text: string) =>
    few?.test(text) ??
    text.match(/\b[0-9a-fA-F]{7}|time=\d+|subject="[^"\n]*"/g)?.some((mark) => marks.has(mark));
  return pieces
    .filter((piece) => mentions(piece.citesText?.() ?? piece.text))
    .flatMap((piece) => piece.records())
    .filter((record) => citedShas(record).length > 0 && mentions(record.text));
}

function describe(hits: readonly Resolution[]): string {
  const list = (shas: string[]) => {
    const shorts = unique(shas.map(shortSha));
    return shorts.length > 4
      ? `${shorts.slice(0, 3).join(', ')} and ${shorts.length - 3} more`
      : shorts.join(', ');
  };
  return [...groupBy(hits, ({ how }) => how ?? 'sha')]
    .map(([how, group]) =>
      HOW[how](list(group.map(({ sha }) => sha ?? '')), list(group.map(({ cited }) => cited.sha))),
    )
    .join('; ');
}
