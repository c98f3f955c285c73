import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import { pairUp } from '../../system/collections.ts';
import { cutIntoPieces, joinPieces, replaceIds } from './blocks.ts';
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

/** One entry, as each of the three versions has it. */
type Thread = Partial<Record<Side, Entry>> & { number?: number | undefined };

/**
 * Lines up three versions of a log, entry by entry: afterwards all three hold every new entry, in one order and
 * under one number. What still differs is edits, which a plain line merge then joins or reports as conflicts.
 * `authorities` are the logs whose numbers must stand, the weightiest first.
 */
export function alignVersions(logs: Record<Side, DebugLog>, authorities: readonly DebugLog[]) {
  const keeper = chooseKeeper(logs, authorities);
  const mover = keeper === 'ours' ? 'theirs' : 'ours';
  const threads = threadEntries(logs, keeper, mover);
  assignNumbers(threads, keeper, mover);
  const pieces = {
    base: cutIntoPieces(logs.base),
    ours: cutIntoPieces(logs.ours),
    theirs: cutIntoPieces(logs.theirs),
  };
  const numbers = {
    base: movesOn(threads, 'base'),
    ours: movesOn(threads, 'ours'),
    theirs: movesOn(threads, 'theirs'),
  };
  const blockOf = (thread: Thread, side: Side) => {
    const entry = thread[side];
    if (!entry) return [];
    const own =
      entry.number === undefined || thread.number === undefined
        ? []
        : [[entry.number, thread.number] as const];
    const text = replaceIds(pieces[side].blocks.get(entry) ?? '', new Map([...numbers[side], ...own]));
    return [{ text, gap: pieces[side].gaps.get(entry) }];
  };
  const textOf = (side: Side) => {
    const blocks = threads.flatMap((thread) =>
      blockOf(thread, thread.base ? side : thread[keeper] ? keeper : mover),
    );
    const isEmpty = logs[side].entries.length === 0;
    // A file that both sides added has no base to tell whose preamble is the edit.
    const { head, ...rest } = logs.base.text === '' ? pieces[keeper] : pieces[side];
    const spaced = isEmpty && head !== '' && blocks.length > 0 ? `${head.trimEnd()}\n\n` : head;
    return joinPieces({ ...rest, head: spaced }, blocks);
  };
  const renumbered = threads.flatMap(({ [mover]: entry, [keeper]: kept, number }): Renumbered[] =>
    entry?.number !== undefined && !kept && number !== undefined && number !== entry.number
      ? [{ entry, from: entry.number, to: number }]
      : [],
  );
  return { texts: { base: textOf('base'), ours: textOf('ours'), theirs: textOf('theirs') }, renumbered };
}

/** An entry's number and title together, by which another version of the log is asked whether it has it. */
export function placeOf(entry: Entry): string {
  return `${entry.id} ${entry.title}`;
}

/** The side whose own entries the first authority with an opinion has. Else ours, which in a rebase is upstream. */
function chooseKeeper(logs: Record<Side, DebugLog>, authorities: readonly DebugLog[]): 'ours' | 'theirs' {
  const key = (entry: Entry) => `${placeOf(entry)} ${commitsOf(entry)}`;
  const [ours, theirs] = [logs.ours, logs.theirs].map((log) => new Set(log.entries.map(key)));
  // A backport lands in a log that lacks the entries before it, and would leave a gap if it kept its number.
  if (logs.ours.entries.length < logs.base.entries.length) return 'ours';
  for (const authority of authorities) {
    const lead = authority.entries
      .map(key)
      .reduce((sum, each) => sum + Number(ours?.has(each)) - Number(theirs?.has(each)), 0);
    if (lead !== 0) return lead > 0 ? 'ours' : 'theirs';
  }
  return 'ours';
}

/** The keeper's entries in its order, then those of the mover's that it lacks. */
function threadEntries(logs: Record<Side, DebugLog>, keeper: Side, mover: Side): Thread[] {
  const sameBug = (entry: Entry) => `${contentWithoutIds(entry)} ${commitsOf(entry)}`;
  const survives = [
    sameBug,
    (entry: Entry) => `${entry.title} ${commitsOf(entry)}`,
    contentWithoutIds,
    placeOf,
    (entry: Entry) => `${entry.id} ${fieldOf(entry, 'Symptom')}`,
  ];
  const [keeperBases, moverBases] = [keeper, mover].map((side) =>
    pairUp(logs[side].entries, logs.base.entries, survives),
  );
  const threads: Thread[] = logs[keeper].entries.map((entry) => ({
    [keeper]: entry,
    base: keeperBases?.get(entry),
  }));
  const byBase = new Map(threads.map((thread) => [thread.base, thread]));
  const isNew = (bases?: Map<Entry, Entry>) => (entry: Entry) => !bases?.has(entry);
  // Both sides may have the same new entry: through a cherry-pick, or as the DL-000 of two installs.
  const twins = pairUp(
    logs[mover].entries.filter(isNew(moverBases)),
    logs[keeper].entries.filter(isNew(keeperBases)),
    [sameBug, (entry) => (entry.number === 0 ? placeOf(entry) : undefined)],
  );
  const byKeeper = new Map(threads.map((thread) => [thread[keeper], thread]));
  for (const entry of logs[mover].entries) {
    const [base, twin] = [moverBases?.get(entry), twins.get(entry)];
    const thread = (base && byBase.get(base)) ?? (twin && byKeeper.get(twin));
    if (thread) thread[mover] = entry;
    else threads.push({ [mover]: entry, base });
  }
  return threads;
}

function assignNumbers(threads: Thread[], keeper: Side, mover: Side): void {
  const taken = new Set<number>();
  const waiting: Thread[] = [];
  for (const thread of threads) {
    const [kept, moved] = [thread[keeper]?.number, thread[mover]?.number];
    // The second case is a repeated number that the mover's side has repaired.
    if (
      (!thread[keeper] && !thread.base) ||
      (kept !== undefined && taken.has(kept) && moved !== undefined && moved !== kept)
    )
      waiting.push(thread);
    else thread.number = kept ?? moved;
    if (kept !== undefined) taken.add(kept);
  }
  let next = [...taken].reduce((highest, number) => Math.max(highest, number), 0) + 1;
  for (const thread of waiting) {
    const own = thread[mover]?.number;
    if (own === undefined) continue;
    thread.number = own < next && !taken.has(own) ? own : next++;
    taken.add(thread.number);
  }
}

/** How one side's numbers change. Where a number stands twice, references mean the first. */
function movesOn(threads: Thread[], side: Side): Map<number, number> {
  const pairs = threads.flatMap(({ [side]: entry, number }) =>
    entry?.number === undefined || number === undefined ? [] : [[entry.number, number] as const],
  );
  return new Map([...new Map(pairs.reverse())].filter(([from, to]) => from !== to));
}

/** The commits that an entry is about, in a form that a relink keeps. */
function commitsOf(entry: Entry): string {
  const moments = findFingerprints(entry.lines).map(({ time, subject }) => `${time} ${subject}`);
  return (moments.length > 0 ? moments : citationsOf(entry).map(({ sha }) => sha)).join();
}
