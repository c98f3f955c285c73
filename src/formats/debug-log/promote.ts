import { posix } from 'node:path';
import { uniqueBy } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { readText } from '../../system/read-files.ts';
import type { OpenLog } from './open.ts';
import type { Entry } from './parse.ts';
import { parseRules, RULES_FILE } from './rules.ts';
import { type Cluster, findClusters } from './stats.ts';
import { loadVocabulary } from './vocabulary.ts';

export function rulesFileOf({ workspace, file }: OpenLog): { path: string; text: string } {
  const path = posix.join(posix.dirname(file.path), RULES_FILE);
  return { path, text: readText(workspace.root, path)?.text ?? '' };
}

/** The clusters that still have enough entries that no rule refers to. Of those with the same entries, the first. */
export function clustersToPromote(opened: OpenLog, threshold: number): Cluster[] {
  const promoted = new Set(parseRules(rulesFileOf(opened).text).flatMap((rule) => rule.refs));
  const clusters = findClusters(opened.log().entries, loadVocabulary(opened.workspace), threshold);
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

/** The first few ids of some entries. */
export function listIds(entries: readonly Entry[]): string {
  const ids = entries.slice(0, 5).map(({ id }) => id);
  return ids.join(', ') + (entries.length > ids.length ? ', …' : '');
}
