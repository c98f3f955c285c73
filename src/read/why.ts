import { fullestSha } from '../core/links/cited.ts';
import type { How } from '../core/links/match.ts';
import { commitKeys } from '../core/links/match.ts';
import { type Resolution, resolveRecords } from '../core/links/resolve.ts';
import { couldBeSquash, readAddedShas } from '../core/links/squash.ts';
import type { Project } from '../core/project.ts';
import type { QueryRecords } from '../core/records/index.ts';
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
  query: QueryRecords,
  commits: readonly Commit[],
): Promise<Story[]> {
  if (commits.length === 0) return [];
  // In a shallow clone, the oldest commit only seems to add every record.
  const mixed = commits.filter(
    (commit) => couldBeSquash(project, commit) && !(commit.parents.length === 0 && isShallow(project.repo)),
  );
  const squashes = await readAddedShas(project, mixed.toReversed());
  const keys = new Set([
    ...commits.flatMap(commitKeys),
    ...[...squashes.values()].flatMap((shas) => [...shas]),
  ]);
  const candidates = query((records) => records.find('commits', (key) => keys.has(key)));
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
