import { posix } from 'node:path';
import { unique, uniqueBy } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { readText } from '../../system/read-files.ts';
import { compare } from '../../system/text.ts';
import { categoryOf, filesOf, isStubHint, iterationsOf, severitiesOf, tagsOf } from './fields.ts';
import type { OpenedLog } from './open.ts';
import type { Entry } from './parse.ts';
import { entryName, fieldOf } from './parse.ts';
import { parseRules, RULES_FILE } from './rules.ts';
import { DEBUG_LOG, loadVocabulary, MANY_ITERATIONS, normaliseCase, type Vocabulary } from './vocabulary.ts';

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
    tagsOf(entry).map((tag) => normaliseCase(normaliseCase(tag, tags), tracks));
  return {
    categories: tally(entries, (entry) => [categoryOf(entry)]),
    tracks: tally(entries, (entry) => spelledTags(entry).filter((tag) => tracks.includes(tag))),
    tags: tally(entries, (entry) => spelledTags(entry).filter((tag) => !tracks.includes(tag))),
    severities: tally(entries, (entry) =>
      isStubHint(fieldOf(entry, 'Severity')) ? [] : severitiesOf(entry),
    ),
    iterations: tally(entries, (entry) => [String(iterationsOf(entry) ?? '')]).sort(
      (a, b) => Number(a.name) - Number(b.name),
    ),
    files: tally(entries, (entry) => filesOf(entry).filter((file) => file !== DEBUG_LOG)),
  };
}

/** The categories, tags and files that keep coming up among the active entries, largest first. */
export function findClusters(entries: Entry[], vocabulary: Vocabulary, threshold: number): Cluster[] {
  const active = entries.filter((entry) => !entry.obsolete);
  const { categories, tags, files } = tallyEntries(active, vocabulary);
  const large = (kind: Cluster['kind'], tallies: Tally[]) =>
    tallies.filter((each) => each.entries.length >= threshold).map((each) => ({ kind, ...each }));
  // The entries under "Other" have nothing in common, so that cluster comes last.
  const weight = ({ name, entries: members }: Cluster) => (name === 'Other' ? 0 : members.length);
  const clusters = [...large('category', categories), ...large('tag', tags), ...large('file', files)];
  return clusters.sort((a, b) => weight(b) - weight(a));
}

export function hasManyIterations(entry: Entry): boolean {
  return (iterationsOf(entry) ?? 0) >= MANY_ITERATIONS;
}

export function hasReflection(context: string): boolean {
  return REFLECTION.test(context);
}

export function lacksReflection(entry: Entry): boolean {
  return hasManyIterations(entry) && !hasReflection(fieldOf(entry, 'Root Cause Context'));
}

function tally(entries: readonly Entry[], valuesOf: (entry: Entry) => string[]): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const entry of entries) {
    for (const name of unique(valuesOf(entry)).filter((value) => value && !isStubHint(value))) {
      const found = tallies.get(name.toLowerCase()) ?? { name, entries: [] };
      tallies.set(name.toLowerCase(), found);
      found.entries.push(entry);
    }
  }
  return [...tallies.values()].sort((a, b) => b.entries.length - a.entries.length || compare(a.name, b.name));
}

/** Scripts look for this wording, which is that of the format's own tool, `dls`. So it never says "1 entry". */
export function countEntries(entries: readonly Pick<Entry, 'obsolete'>[]): string {
  const obsolete = entries.filter((entry) => entry.obsolete).length;
  return `${entries.length} entries (${entries.length - obsolete} active, ${obsolete} obsolete)`;
}

export function rulesFileOf({ workspace, file }: OpenedLog): { path: string; text: string } {
  const path = posix.join(posix.dirname(file.path), RULES_FILE);
  return { path, text: readText(workspace.root, path)?.text ?? '' };
}

/** The clusters that still have enough entries that no rule refers to. Of those with the same entries, the first. */
export function clustersToPromote(opened: OpenedLog, threshold: number): Cluster[] {
  const promoted = new Set(parseRules(rulesFileOf(opened).text).flatMap((rule) => rule.refs));
  const clusters = findClusters(opened.entries(), loadVocabulary(opened.workspace), threshold);
  const waiting = clusters.filter(
    ({ entries }) => entries.filter(({ id }) => !promoted.has(id)).length >= threshold,
  );
  return uniqueBy(waiting, ({ entries }) => entries.map(({ id }) => id).join());
}

export function describeCluster({ kind, name }: Cluster): string {
  return kind === 'tag' ? `#${name}` : name;
}

export function promoteCommand({ kind, name }: Cluster): string {
  return command('dl promote', [], { [kind]: name });
}

/** The first few names of some entries. */
export function listIds(entries: readonly Entry[]): string {
  const ids = entries.slice(0, 5).map(entryName);
  return ids.join(', ') + (entries.length > ids.length ? ', …' : '');
}
