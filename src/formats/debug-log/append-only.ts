import type { FileEdit } from '../../core/format.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, isError, quoting } from '../../core/lint/problems.ts';
import { lastLine, locateRecord } from '../../core/markdown/document.ts';
import { groupBy, pairUp } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { checkDebugLog, checkNumbers } from './check.ts';
import type { Rules } from './check-entry.ts';
import { contentOf, contentWithoutIds, isSameEntry } from './content.ts';
import { type DebugLog, type Entry, parseDebugLog } from './parse.ts';

/** No merged entry may go, and none may change but in the few ways that the format allows. */
export function checkAppendOnly(edit: FileEdit, rules: Rules): Problem[] {
  if (onlyAddsEntries(edit)) return [];
  const parse = (text: string) => parseDebugLog({ path: edit.path, text });
  const [before, after] = [parse(edit.before), parse(edit.after)];
  const unmatched = new Set(after.entries);
  const changed = removeUnchanged(before, after, unmatched);
  if (changed.length === 0) return [];
  const merged = groupBy(
    [...edit.published.map(parse), ...(edit.movedIn ?? []).map((file) => parseDebugLog(file))].flatMap(
      ({ entries }) => entries,
    ),
    ({ title }) => title,
  );
  // Two bugs may have one title, and a merge may have renumbered the entry.
  const isMerged = (entry: Entry) =>
    merged.get(entry.title)?.some((other) => other.id === entry.id || isSameEntry(other, entry));
  const renumbered = removeRenumbered(before, after, changed, unmatched);
  const oldErrors = checkDebugLog(before, rules).filter((problem) => isError(problem) && !problem.fileLevel);
  const faultyLines = [...oldErrors.map(({ line }) => line), ...edit.secretLines];
  const unmatchedById = groupBy(unmatched, (entry) => entry.id);
  return collect(edit.path, (error) => {
    for (const entry of changed.filter((each) => !renumbered.has(each) && isMerged(each))) {
      const { id, title, heading } = entry;
      // An entry that has an error or a secret may be edited, or it could never be repaired.
      const mayRepair = faultyLines.some((line) => line >= heading.number && line <= lastLine(entry).number);
      const sameTitle = mayRepair ? [...unmatched].find((other) => other.title === title) : undefined;
      const edited = sameTitle ?? unmatchedById.get(id)?.shift();
      const extra = { about: title, fileLevel: true };
      if (!edited) {
        const message = quoting(title, 'was deleted. The log is append-only: put it back.', `${id} `);
        error(Math.min(heading.number, after.lines.length || 1), 'entry-deleted', message, extra);
      } else if (!mayRepair) {
        const remedy = `Undo the edit, and supersede the entry instead: ${command('dl supersede', [id])}`;
        const message = `${id} was edited, but the log is append-only. ${remedy}`;
        error(edited.heading.number, 'entry-edited', message, extra);
      }
    }
  });
}

function onlyAddsEntries({ before, after }: FileEdit): boolean {
  const kept = before.trimEnd();
  return after.startsWith(kept) && /^\s*(?:$|[\r\n]###\sDL-\d{3,}\s[—–-]\s)/.test(after.slice(kept.length));
}

/** Takes the entries that kept their number and content out of `unmatched`. Returns the old entries that did not. */
function removeUnchanged(before: DebugLog, after: DebugLog, unmatched: Set<Entry>): Entry[] {
  const byId = groupBy(after.entries, (entry) => entry.id);
  const isUnchanged = (old: Entry, now: Entry) =>
    locateRecord(before, old).text === locateRecord(after, now).text ||
    ((now.obsolete || !old.obsolete) && contentOf(old) === contentOf(now));
  const changed: Entry[] = [];
  for (const old of before.entries) {
    const match = byId.get(old.id)?.find((now) => unmatched.has(now) && isUnchanged(old, now));
    if (match) unmatched.delete(match);
    else changed.push(old);
  }
  return changed;
}

/** Takes the entries that were only renumbered after a collision out of `unmatched`. Returns their old versions. */
function removeRenumbered(before: DebugLog, after: DebugLog, changed: Entry[], unmatched: Set<Entry>) {
  const pairs = pairUp(changed, [...unmatched], [contentWithoutIds]);
  const paired = new Set(pairs.values());
  const otherIds = new Set(after.entries.filter((entry) => !paired.has(entry)).map((entry) => entry.id));
  const wasMisnumbered = collect(before.path, (error) => checkNumbers(before.entries, error)).length > 0;
  const collided = [...pairs].some(
    ([old, now]) => old.id !== now.id && (wasMisnumbered || otherIds.has(old.id)),
  );
  if (!collided) return new Set<Entry>();
  for (const entry of paired) unmatched.delete(entry);
  return new Set(pairs.keys());
}
