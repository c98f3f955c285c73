import { splice } from '../shared/edit.ts';
import { isAmong } from '../shared/lost.ts';
import { cutIntoPieces, joinPieces } from './blocks.ts';
import { toRecord } from './fields.ts';
import { type DebugLog, type Entry, parseDebugLog } from './parse.ts';
import { markObsolete } from './write.ts';

/** Puts back the entries that an earlier version has and the log lacks, each at its number, which may now repeat. */
export function restoreEntries(log: DebugLog, earlier: DebugLog): { log: DebugLog; restored: Entry[] } {
  const isKept = isAmong(log.entries.map((entry) => toRecord(log, entry)));
  const restored = earlier.entries.filter((entry) => !isKept(toRecord(earlier, entry)));
  if (restored.length === 0) return { log, restored };
  const order = [...log.entries];
  for (const entry of restored) {
    const before = order.findLastIndex(({ number = 0 }) => number <= (entry.number ?? Infinity));
    order.splice(before + 1, 0, entry);
  }
  const [pieces, old] = [cutIntoPieces(log), cutIntoPieces(earlier)];
  const joined = joinPieces(
    log.entries.length > 0 ? pieces : { ...pieces, head: `${pieces.head.trimEnd()}\n\n` },
    order.map((entry) => ({
      text: pieces.blocks.get(entry) ?? old.blocks.get(entry) ?? '',
      gap: pieces.gaps.get(entry),
    })),
  );
  const parse = (text: string) => parseDebugLog({ path: log.path, text });
  let result = parse(splice(log.text, [{ start: 0, end: log.text.length, text: joined }]));
  // A successor's mark on the entry that it retires went with it.
  const retired = new Set(restored.flatMap(({ supersedes }) => supersedes.map(({ id }) => id)));
  for (const { title } of earlier.entries.filter(({ id, obsolete }) => obsolete && retired.has(id))) {
    const active = result.entries.find((entry) => entry.title === title && !entry.obsolete);
    if (active) result = parse(markObsolete(result, active));
  }
  return { log: result, restored };
}
