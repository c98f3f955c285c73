import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import { must, pairUp } from '../../system/collections.ts';
import type { Block } from './blocks.ts';
import { joinBlocks, replaceIds, splitIntoBlocks } from './blocks.ts';
import { contentWithoutIds } from './content.ts';
import { citationsOf } from './fields.ts';
import { type DebugLog, type Entry, fieldOf } from './parse.ts';

export const SIDES = ['ours', 'theirs', 'base'] as const;
export type Side = (typeof SIDES)[number];

export interface Renumbered {
  entry: Entry;
  from: number;
  to: number;
}

/** One entry as each of the three versions has it, and the number that it gets in the merged log. */
type Match = Partial<Record<Side, Entry>> & { number?: number | undefined };

/**
 * Lines up three versions of a log, entry by entry: afterwards all three hold every new entry, in one order and
 * under one number. What still differs is edits, which a plain line merge then joins or reports as conflicts.
 * The primary side keeps its order and numbers, and the new entries of the secondary side go after them.
 * `published` are versions of the log whose numbers others already rely on, the most important first.
 */
export function alignVersions(logs: Record<Side, DebugLog>, published: readonly DebugLog[]) {
  const primary = choosePrimarySide(logs, published);
  const secondary = primary === 'ours' ? 'theirs' : 'ours';
  const matches = matchEntries(logs, primary, secondary);
  assignNumbers(matches, primary, secondary);
  const splits = mapSides((side) => splitIntoBlocks(logs[side]));
  const newNumbers = mapSides((side) => findChangedNumbers(matches, side));
  const texts = mapSides((side) => {
    const blocks: Block[] = [];
    for (const match of matches) {
      const addedBy = match[primary] ? primary : secondary;
      const source = match.base ? side : addedBy;
      const entry = match[source];
      if (!entry) continue;
      const numbers = new Map(newNumbers[source]);
      if (entry.number !== undefined && match.number !== undefined) numbers.set(entry.number, match.number);
      const block = must(splits[source].blocks.get(entry));
      blocks.push({ ...block, text: replaceIds(block.text, numbers) });
    }
    // A file that both sides added has no base to tell whose preamble is the edit.
    const { head, tail } = splits[logs.base.text === '' ? primary : side];
    const getsFirstEntry = logs[side].entries.length === 0 && head !== '' && blocks.length > 0;
    return joinBlocks({ head: getsFirstEntry ? `${head.trimEnd()}\n\n` : head, tail }, blocks);
  });
  const renumbered: Renumbered[] = [];
  for (const { [secondary]: entry, [primary]: onPrimary, number } of matches) {
    if (onPrimary || entry?.number === undefined || number === undefined) continue;
    if (number !== entry.number) renumbered.push({ entry, from: entry.number, to: number });
  }
  return { texts, renumbered };
}

export function mapSides<T>(compute: (side: Side) => T): Record<Side, T> {
  return { base: compute('base'), ours: compute('ours'), theirs: compute('theirs') };
}

export function idAndTitle(entry: Entry): string {
  return `${entry.id} ${entry.title}`;
}

/** The side that shares more entries with a published log. In a tie it is ours, which in a rebase is upstream. */
function choosePrimarySide(logs: Record<Side, DebugLog>, published: readonly DebugLog[]): Side {
  // A backport lands in a log that lacks the entries before it, and would leave a gap if it kept its number.
  if (logs.ours.entries.length < logs.base.entries.length) return 'ours';
  const keysOf = (log: DebugLog) => log.entries.map((entry) => `${idAndTitle(entry)} ${commitsKey(entry)}`);
  const [ours, theirs] = [new Set(keysOf(logs.ours)), new Set(keysOf(logs.theirs))];
  for (const log of published) {
    const lead = keysOf(log).reduce((sum, key) => sum + Number(ours.has(key)) - Number(theirs.has(key)), 0);
    if (lead !== 0) return lead > 0 ? 'ours' : 'theirs';
  }
  return 'ours';
}

/** The primary side's entries in its order, then those that only the secondary side has. */
function matchEntries(logs: Record<Side, DebugLog>, primary: Side, secondary: Side): Match[] {
  const contentAndCommits = (entry: Entry) => `${contentWithoutIds(entry)} ${commitsKey(entry)}`;
  // An edited entry is known by whatever the edit left alone. The surest key comes first.
  const keys = [
    contentAndCommits,
    (entry: Entry) => `${entry.title} ${commitsKey(entry)}`,
    contentWithoutIds,
    idAndTitle,
    (entry: Entry) => `${entry.id} ${fieldOf(entry, 'Symptom')}`,
  ];
  const primaryBases = pairUp(logs[primary].entries, logs.base.entries, keys);
  const secondaryBases = pairUp(logs[secondary].entries, logs.base.entries, keys);
  // Both sides may have the same new entry: through a cherry-pick, or as the DL-000 of two installs.
  const addedByBoth = pairUp(
    logs[secondary].entries.filter((entry) => !secondaryBases.has(entry)),
    logs[primary].entries.filter((entry) => !primaryBases.has(entry)),
    [contentAndCommits, (entry) => (entry.number === 0 ? idAndTitle(entry) : undefined)],
  );
  const matches = logs[primary].entries.map(
    (entry): Match => ({ [primary]: entry, base: primaryBases.get(entry) }),
  );
  const matchByEntry = new Map(matches.map((match) => [match.base ?? match[primary], match]));
  for (const entry of logs[secondary].entries) {
    const base = secondaryBases.get(entry);
    const match = matchByEntry.get(base ?? addedByBoth.get(entry));
    if (match) match[secondary] = entry;
    else matches.push({ [secondary]: entry, base });
  }
  return matches;
}

function assignNumbers(matches: Match[], primary: Side, secondary: Side): void {
  const taken = new Set<number>();
  const unnumbered: Match[] = [];
  for (const match of matches) {
    const [first, second] = [match[primary]?.number, match[secondary]?.number];
    const isNewOnSecondary = !match[primary] && !match.base;
    const isRepeatedOnPrimary = first !== undefined && taken.has(first);
    const isRepairedOnSecondary = isRepeatedOnPrimary && second !== undefined && second !== first;
    if (isNewOnSecondary || isRepairedOnSecondary) unnumbered.push(match);
    else match.number = first ?? second;
    if (first !== undefined) taken.add(first);
  }
  let next = [...taken].reduce((highest, number) => Math.max(highest, number), 0) + 1;
  for (const match of unnumbered) {
    const own = match[secondary]?.number;
    if (own === undefined) continue;
    match.number = own < next && !taken.has(own) ? own : next++;
    taken.add(match.number);
  }
}

/** One side's new numbers, by the old. Where two entries have one number, a reference to it means the first. */
function findChangedNumbers(matches: Match[], side: Side): Map<number, number> {
  const numbers = new Map<number, number>();
  for (const { [side]: entry, number } of matches.toReversed()) {
    if (entry?.number !== undefined && number !== undefined) numbers.set(entry.number, number);
  }
  return new Map([...numbers].filter(([from, to]) => from !== to));
}

/** The commits that an entry cites, by their fingerprints if it has any, since a relink changes the SHAs. */
function commitsKey(entry: Entry): string {
  const fingerprints = findFingerprints(entry.lines).map(({ time, subject }) => `${time} ${subject}`);
  return (fingerprints.length > 0 ? fingerprints : citationsOf(entry).map(({ sha }) => sha)).join();
}
