import { posix } from 'node:path';
import { codeSpan } from '../../core/markdown/prose.ts';
import { unique, uniqueBy } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { readText } from '../../system/read-files.ts';
import { filesOf, splitRule, tagsOf } from './fields.ts';
import type { OpenLog } from './open.ts';
import { type Entry, fieldOf } from './parse.ts';
import { parseRules, RULES_FILE, type Rule } from './rules.ts';
import { type Cluster, findClusters } from './stats.ts';
import { loadVocabulary } from './vocabulary.ts';

const MAX_PLACES = 6;

export function rulesFileOf({ workspace, file }: OpenLog): { path: string; text: string } {
  const path = posix.join(posix.dirname(file.path), RULES_FILE);
  return { path, text: readText(workspace.root, path)?.text ?? '' };
}

/** The clusters that still have enough entries that no rule refers to. Of those with the same entries, the first. */
export function clustersToPromote(open: OpenLog, threshold: number): Cluster[] {
  const promoted = new Set(parseRules(rulesFileOf(open).text).flatMap((rule) => rule.refs));
  const clusters = findClusters(open.log().entries, loadVocabulary(open.workspace), threshold);
  const waiting = clusters.filter(
    ({ entries }) => entries.filter(({ id }) => !promoted.has(id)).length >= threshold,
  );
  return uniqueBy(waiting, ({ entries }) => entries.map(({ id }) => id).join());
}

/** A rule for some entries. Its words are those of the newest one's own Prevention Rule: none are made up. */
export function proposeRule(entries: readonly Entry[]): Rule {
  const worded = entries
    .map((entry) => splitRule(fieldOf(entry, 'Prevention Rule')))
    .findLast(({ rule, why }) => rule && why && !rule.startsWith('TODO:'));
  const files = unique(entries.flatMap(filesOf));
  const places =
    files.length > 0
      ? files.map(codeSpan)
      : unique(entries.flatMap(tagsOf)).map((tag) => codeSpan(`#${tag}`));
  const more = places.length > MAX_PLACES ? `, and ${places.length - MAX_PLACES} more` : '';
  return {
    rule: worded?.rule ?? '',
    why: worded?.why ?? '',
    where: places.slice(0, MAX_PLACES).join(', ') + more,
    refs: entries.map(({ id }) => id),
  };
}

export function describeCluster({ kind, name }: Cluster): string {
  return kind === 'tag' ? `#${name}` : name;
}

export function promoteCommand({ kind, name }: Cluster): string {
  return command('dl promote', [], { [kind]: name });
}

/** The first few ids of some entries. */
export function listIds(entries: readonly Entry[]): string {
  return (
    entries
      .slice(0, 5)
      .map(({ id }) => id)
      .join(', ') + (entries.length > 5 ? ', …' : '')
  );
}
