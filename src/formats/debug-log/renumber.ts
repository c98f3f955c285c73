import { splice } from '../../core/markdown/edit.ts';
import { groupBy } from '../../system/collections.ts';
import { placeOf, type Renumbered } from './align.ts';
import { cutIntoPieces, joinPieces, replaceIds } from './blocks.ts';
import type { DebugLog, Entry } from './parse.ts';

/** Gives new numbers to entries that share one, and moves them to the end. Their references to each other follow. */
export function renumberRepeats(
  log: DebugLog,
  authorities: readonly DebugLog[],
): { text: string; renumbered: Renumbered[] } {
  const known = authorities.map((authority) => new Set(authority.entries.map(placeOf)));
  const rank = (entry: Entry) =>
    (known.findIndex((places) => places.has(placeOf(entry))) + known.length + 1) % (known.length + 1);
  const numbered = log.entries.filter((entry) => entry.number !== undefined);
  const groups = [...groupBy(numbered, (entry) => entry.number).values()];
  const losers = new Set(groups.flatMap((group) => group.toSorted((a, b) => rank(a) - rank(b)).slice(1)));
  if (losers.size === 0) return { text: log.text, renumbered: [] };
  // The rest of a loser's branch moves with it, to stay in order, unless others may know those entries by number.
  const contested = new Set([...losers].map((entry) => entry.number));
  const movers = new Set<Entry>();
  for (const [index, entry] of numbered.entries()) {
    const previous = numbered[index - 1];
    const follows =
      previous &&
      movers.has(previous) &&
      !contested.has(entry.number) &&
      rank(entry) >= rank(previous) &&
      rank(entry) > 0;
    if (losers.has(entry) || follows) movers.add(entry);
  }
  const stayers = log.entries.filter((entry) => !movers.has(entry));
  const first = stayers.reduce((highest, entry) => Math.max(highest, entry.number ?? 0), 0) + 1;
  const renumbered = [...movers].map((entry, index) => ({
    entry,
    from: entry.number ?? 0,
    to: first + index,
  }));
  const numbers = new Map(renumbered.map(({ from, to }) => [from, to]));
  const pieces = cutIntoPieces(log);
  const blocks = [
    ...stayers.map((entry) => ({ text: pieces.blocks.get(entry) ?? '', gap: pieces.gaps.get(entry) })),
    ...[...movers].map((entry, index) => ({
      text: replaceIds(
        pieces.blocks.get(entry) ?? '',
        new Map([...numbers, [entry.number ?? 0, first + index]]),
      ),
    })),
  ];
  return {
    text: splice(log.text, [{ start: 0, end: log.text.length, text: joinPieces(pieces, blocks) }]),
    renumbered,
  };
}
