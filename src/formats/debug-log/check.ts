import type { LogFile } from '../../core/format.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, type Report, reportUnreadable } from '../../core/lint/problems.ts';
import { must } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { checkEntry, type Rules } from './check-entry.ts';
import { type DebugLog, type Entry, entryOfHeading, formatId } from './parse.ts';
import { splitLog } from './parts.ts';
import { type Outline, outlineIfPlain } from './plain-entry.ts';

interface Options {
  /** The text before this offset is known to be unchanged, and only its headings are looked at. */
  from?: number;
  onEntry?(outline: Outline): void;
}

/** Goes entry by entry and keeps only an outline of each, so that a long log needs little memory. */
export function checkDebugLog(file: LogFile, rules: Rules, { from = 0, onEntry }: Options = {}): Problem[] {
  const outlines: Outline[] = [];
  const keep = (outline: Outline) => {
    outlines.push(outline);
    onEntry?.(outline);
  };
  const problems = collect(file.path, (error, warning) => {
    for (const part of splitLog(file)) {
      const text = file.text.slice(part.start, part.end);
      const outline = part.end < from ? outlineFromHeading(text) : outlineIfPlain(text, part.line(), rules);
      if (outline) {
        keep(outline);
        continue;
      }
      const log = part.parse();
      for (const entry of log.entries) {
        const { id, number, title, obsolete, supersedes, heading } = entry;
        checkEntry(entry, rules, error, warning);
        keep({ id, number, title, obsolete, supersedes, heading });
      }
      checkRowsWithoutEntry(log, error);
      reportUnreadable(log, error);
    }
    checkNumbers(outlines, error);
    checkRetirements(outlines, error);
  });
  // An outline that was made from a heading alone has line 0. It is old text, whose problems are not asked for.
  return problems.filter(({ line }) => line > 0);
}

/** The entry that a part opens with, unless the part may hold another entry, or is obsolete or supersedes one. */
function outlineFromHeading(text: string): Entry | undefined {
  if (/\n\s{0,8}[#*]|OBSOLETE|upersedes/.test(text)) return undefined;
  return entryOfHeading(text.slice(0, text.indexOf('\n')).trimEnd());
}

export function checkNumbers(entries: Outline[], error: Report): void {
  const firstByNumber = new Map<number, Outline>();
  for (const entry of entries) {
    if (entry.number === undefined) continue;
    if (firstByNumber.has(entry.number)) {
      const message = `this number is already taken. Run: ${command('dl renumber')}`;
      error(entry.heading.number, 'repeated-number', message, { ...about(entry), fileLevel: true });
    } else firstByNumber.set(entry.number, entry);
  }
  let expected = firstByNumber.has(0) ? 0 : 1;
  for (const number of [...firstByNumber.keys()].sort((a, b) => a - b)) {
    const entry = must(firstByNumber.get(number));
    if (number !== expected) {
      const message = `the numbers skip ${formatId(expected)}. Entries are numbered without gaps. If it was deleted, run: ${command('dl restore')}`;
      error(entry.heading.number, 'number-gap', message, { ...about(entry), fileLevel: true });
    }
    expected = number + 1;
  }
}

function checkRetirements(entries: Outline[], error: Report): void {
  if (!entries.some(({ obsolete, supersedes }) => obsolete || supersedes.length > 0)) return;
  const ids = new Set(entries.map((entry) => entry.id));
  const earlier = new Map<string, Outline>();
  const superseded = new Set<Outline>();
  for (const entry of entries) {
    for (const { id, line } of entry.supersedes) {
      const target = earlier.get(id);
      const report = (rule: string, fault: string) =>
        error(line, rule, `it supersedes ${id}, ${fault}`, about(entry));
      if (target) superseded.add(target);
      if (!ids.has(id)) report('supersedes-unknown', 'which does not exist. Correct the number.');
      else if (!target && id !== entry.id)
        report('supersedes-later', 'which comes after it. An entry can supersede only an earlier one.');
      else if (target && !target.obsolete)
        report('supersedes-active', `whose title must then begin with [OBSOLETE].`);
    }
    earlier.set(entry.id, entry);
  }
  for (const entry of entries) {
    if (!entry.obsolete || superseded.has(entry)) continue;
    const message = `it is marked [OBSOLETE], but no later entry says: Supersedes ${entry.id}. Add one.`;
    error(entry.heading.number, 'obsolete-alone', message, about(entry));
  }
}

/** Without this check, a file whose headings are all unreadable would pass as empty. Reports each table once. */
function checkRowsWithoutEntry({ rowsWithoutEntry }: DebugLog, error: Report): void {
  let previous = -Infinity;
  for (const { line, value } of rowsWithoutEntry) {
    if (line.number > previous + 2) {
      const message =
        'These fields do not belong to an entry. Put a heading of the form ### DL-NNN — Title above them.';
      error(line.number, 'heading', message, { about: value, fileLevel: true });
    }
    previous = line.number;
  }
}

function about({ id, title }: Outline): Partial<Problem> {
  return { recordId: id, about: title };
}
