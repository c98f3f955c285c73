import { command } from '../../base/program.ts';
import type { Problem } from '../format.ts';
import { collect, type Report, reportUnreadable } from '../shared/problems.ts';
import { checkEntry, type Rules } from './check-entry.ts';
import { type DebugLog, type Entry, formatId } from './parse.ts';

export function checkDebugLog(log: DebugLog, rules: Rules): Problem[] {
  return collect(log.path, (error, warning) => {
    for (const entry of log.entries) checkEntry(entry, rules, error, warning);
    checkNumbers(log.entries, error);
    checkRetirements(log.entries, error);
    checkStrays(log, error);
    reportUnreadable(log, error);
  });
}

export function checkNumbers(entries: Entry[], error: Report): void {
  const taken = new Set<number>();
  const firsts: [number, Entry][] = [];
  for (const entry of entries) {
    if (entry.number === undefined) continue;
    if (taken.has(entry.number)) {
      const message = `${entry.id}: this number is already taken. Run: ${command('dl renumber')}`;
      error(entry.heading.number, 'repeated-number', message, { about: entry.title, fileLevel: true });
    } else firsts.push([entry.number, entry]);
    taken.add(entry.number);
  }
  let expected = taken.has(0) ? 0 : 1;
  for (const [number, entry] of firsts.sort(([a], [b]) => a - b)) {
    if (number !== expected) {
      const message = `${entry.id}: the numbers skip ${formatId(expected)}. Entries are numbered without gaps.`;
      error(entry.heading.number, 'number-gap', message, { about: entry.title, fileLevel: true });
    }
    expected = number + 1;
  }
}

function checkRetirements(entries: Entry[], error: Report): void {
  const ids = new Set(entries.map((entry) => entry.id));
  const earlier = new Map<string, Entry>();
  const superseded = new Set<Entry>();
  for (const entry of entries) {
    for (const { id, line } of entry.supersedes) {
      const target = earlier.get(id);
      const report = (rule: string, fault: string) =>
        error(line, rule, `${entry.id}: it supersedes ${id}, ${fault}`, { about: entry.title });
      if (target) superseded.add(target);
      if (!ids.has(id)) report('supersedes-unknown', 'which does not exist. Correct the number.');
      else if (!target && id !== entry.id)
        report('supersedes-later', 'which comes after it. Only a later entry can retire one.');
      else if (target && !target.obsolete)
        report('supersedes-active', `whose title must then begin with [OBSOLETE].`);
    }
    earlier.set(entry.id, entry);
  }
  for (const entry of entries) {
    if (!entry.obsolete || superseded.has(entry)) continue;
    const message = `${entry.id}: it is marked [OBSOLETE], but no later entry says: Supersedes ${entry.id}. Add one.`;
    error(entry.heading.number, 'obsolete-alone', message, { about: entry.title });
  }
}

/** A file full of entries must never pass as empty. */
function checkStrays({ strays }: DebugLog, error: Report): void {
  let previous = -Infinity;
  for (const { line, value } of strays) {
    if (line.number > previous + 2) {
      const message =
        'These fields are under no entry. Put a heading of the form ### DL-NNN — Title above them.';
      error(line.number, 'heading', message, { about: value, fileLevel: true });
    }
    previous = line.number;
  }
}
