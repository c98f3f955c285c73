import { unique } from '../../system/collections.ts';
import { categoryOf, filesOf, iterationsOf, severitiesOf, tagsOf } from './fields.ts';
import { type Entry, fieldOf } from './parse.ts';
import { DEBUG_LOG, spelled, type Vocabulary } from './vocabulary.ts';

/** From this many attempts on, an entry should say why it took so long. */
export const MANY_ITERATIONS = 5;
export const PROMOTE_THRESHOLD = 3;
const REFLECTION =
  /reflect|assum|attempt|iteration|retr(?:y|ie)|tried|loop|stuck|hallucinat|hindsight|misled|mistak|wrong(?:ly)? (?:guess|lead|track)/i;

/** The entries that share a value. */
export interface Tally {
  name: string;
  entries: Entry[];
}

export interface Cluster extends Tally {
  kind: 'category' | 'tag' | 'file';
}

/** Each list has its largest tally first. */
export function tallyEntries(entries: readonly Entry[], { tracks, tags }: Vocabulary) {
  const spelledTags = (entry: Entry) =>
    tagsOf(entry).map((tag) => spelled(tag, tracks) ?? spelled(tag, tags) ?? tag);
  return {
    categories: tally(entries, (entry) => [categoryOf(entry)]),
    tracks: tally(entries, (entry) => spelledTags(entry).filter((tag) => tracks.includes(tag))),
    tags: tally(entries, (entry) => spelledTags(entry).filter((tag) => !tracks.includes(tag))),
    severities: tally(entries, (entry) =>
      fieldOf(entry, 'Severity').startsWith('TODO:') ? [] : severitiesOf(entry),
    ),
    iterations: tally(entries, (entry) => [String(iterationsOf(entry) ?? '')]).sort(
      (a, b) => Number(a.name) - Number(b.name),
    ),
    files: tally(entries, (entry) => filesOf(entry).filter((file) => file !== DEBUG_LOG)),
  };
}

/** The categories, tags and files that keep coming up among the active entries, largest first. */
export function findClusters(
  entries: readonly Entry[],
  vocabulary: Vocabulary,
  threshold: number,
): Cluster[] {
  const { categories, tags, files } = tallyEntries(
    entries.filter((entry) => !entry.obsolete),
    vocabulary,
  );
  const large = (kind: Cluster['kind'], tallies: Tally[]) =>
    tallies.filter((each) => each.entries.length >= threshold).map((each) => ({ kind, ...each }));
  // "Other" is what has nothing in common, so it comes last.
  const weight = ({ name, entries: members }: Cluster) => (name === 'Other' ? 0 : members.length);
  return [...large('category', categories), ...large('tag', tags), ...large('file', files)].sort(
    (a, b) => weight(b) - weight(a),
  );
}

export function tookLong(entry: Entry): boolean {
  return (iterationsOf(entry) ?? 0) >= MANY_ITERATIONS;
}

export function hasReflection(context: string): boolean {
  return REFLECTION.test(context);
}

export function lacksReflection(entry: Entry): boolean {
  return tookLong(entry) && !hasReflection(fieldOf(entry, 'Root Cause Context'));
}

function tally(entries: readonly Entry[], valuesOf: (entry: Entry) => string[]): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const entry of entries) {
    for (const name of unique(valuesOf(entry)).filter((value) => value && !value.startsWith('TODO:'))) {
      const found = tallies.get(name.toLowerCase()) ?? { name, entries: [] };
      tallies.set(name.toLowerCase(), found);
      found.entries.push(entry);
    }
  }
  return [...tallies.values()].sort(
    (a, b) => b.entries.length - a.entries.length || (a.name < b.name ? -1 : 1),
  );
}

/** In the words of `dls`, which scripts look for: it never says "1 entry". */
export function countEntries(entries: readonly Pick<Entry, 'obsolete'>[]): string {
  const obsolete = entries.filter((entry) => entry.obsolete).length;
  return `${entries.length} entries (${entries.length - obsolete} active, ${obsolete} obsolete)`;
}
