import { findLost } from '../../core/links/lost.ts';
import { splice } from '../../core/markdown/edit.ts';
import { alignVersions } from './align.ts';
import { cutIntoPieces, joinPieces } from './blocks.ts';
import { toRecord } from './fields.ts';
import { type DebugLog, type Entry, parseDebugLog } from './parse.ts';
import { markObsolete } from './write.ts';

/** The entries that an earlier version has and the log lacks. */
export function findLostEntries(log: DebugLog, earlier: DebugLog): Entry[] {
  const recordsOf = (each: DebugLog) => each.entries.map((entry) => toRecord(each, entry));
  const lines = new Set(findLost(recordsOf(earlier), recordsOf(log)).map(({ line }) => line));
  return earlier.entries.filter(({ heading }) => lines.has(heading.number));
}

/** Puts them back. Where a number has been taken since, it is settled as a merge would settle it. */
export function restoreEntries(log: DebugLog, earlier: DebugLog, authorities: readonly DebugLog[]) {
  const restored = findLostEntries(log, earlier);
  const parse = (text: string) => parseDebugLog({ path: log.path, text });
  const taken = new Set(log.entries.map(({ id }) => id));
  const kept = earlier.entries.filter((entry) => !restored.includes(entry));
  const aligned = restored.some(({ id }) => taken.has(id))
    ? alignVersions({ base: parse(arrange(earlier, kept, earlier)), ours: log, theirs: earlier }, authorities)
    : undefined;
  const joined = aligned?.texts.ours ?? arrange(log, inOrder(log.entries, restored), earlier);
  let text = splice(log.text, [{ start: 0, end: log.text.length, text: joined }]);
  // A successor's mark on the entry that it retires went with it.
  const retired = new Set(restored.flatMap(({ supersedes }) => supersedes.map(({ id }) => id)));
  for (const { title } of earlier.entries.filter(({ id, obsolete }) => obsolete && retired.has(id))) {
    const now = parse(text);
    const active = now.entries.find((entry) => entry.title === title && !entry.obsolete);
    if (active) text = markObsolete(now, active);
  }
  return { text, restored, renumbered: aligned?.renumbered ?? [] };
}

function inOrder(entries: readonly Entry[], added: readonly Entry[]): Entry[] {
  const order = [...entries];
  for (const entry of added) {
    const before = order.findLastIndex(({ number = 0 }) => number <= (entry.number ?? Infinity));
    order.splice(before + 1, 0, entry);
  }
  return order;
}

/** A log with these entries, each its own or from `other`, in place of the ones that it has. */
function arrange(log: DebugLog, entries: readonly Entry[], other: DebugLog): string {
  const [pieces, { blocks }] = [cutIntoPieces(log), cutIntoPieces(other)];
  return joinPieces(
    log.entries.length > 0 ? pieces : { ...pieces, head: `${pieces.head.trimEnd()}\n\n` },
    entries.map((entry) => ({
      text: pieces.blocks.get(entry) ?? blocks.get(entry) ?? '',
      gap: pieces.gaps.get(entry),
    })),
  );
}
