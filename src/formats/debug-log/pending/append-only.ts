import type { FileEdit } from '../../../core/format.ts';
import { collect, isError, type Problem, quoting } from '../../../core/lint/problems.ts';
import { command } from '../../../system/command.ts';
import type { Rules } from '../check-entry.ts';
import { contentOf, isSameEntry } from '../content.ts';
import { type DebugLog, type Entry, fieldOf, parseDebugLog } from '../parse.ts';
import { DEBUG_LOG } from '../vocabulary.ts';
import { checkPending } from './check.ts';

/** A merged pending entry may not change, and may leave its file only for DEBUG_LOG.md. Any other is its author's. */
export function checkPendingEdit(edit: FileEdit, rules: Rules): Problem[] {
  const { path, destinations = [''] } = edit;
  const entriesOf = (text: string) => parseDebugLog({ path, text }).entries;
  const [[old], [now], merged] = [
    entriesOf(edit.before),
    entriesOf(edit.after),
    edit.published.flatMap(entriesOf),
  ];
  if (!old || merged.length === 0) return [];
  if (now && [old, ...merged].some((entry) => contentOf(entry) === contentOf(now))) return [];
  // An entry that has an error or a secret may be edited, or it could never be repaired.
  const hasError = (log: string) =>
    checkPending({ path, text: edit.before }, rules, () => parseLog(log)).some(isError);
  const mayRepair = edit.secretLines.length > 0 || destinations.some(hasError);
  const isRepaired = (entry: Entry) =>
    mayRepair && (entry.title === old.title || fieldOf(entry, 'Symptom') === fieldOf(old, 'Symptom'));
  const hasArrived = (log: string) =>
    parseLog(log).entries.some(
      (entry) => isRepaired(entry) || [old, ...merged].some((each) => isSameEntry(each, entry)),
    );
  return collect(path, (error) => {
    const extra = { about: old.title, fileLevel: true };
    const collectIt = command('dl collect');
    if (now && !mayRepair) {
      const remedy = `Undo the edit. To supersede it instead, number it first: ${collectIt}`;
      error(
        now.heading.number,
        'entry-edited',
        quoting(old.title, `was edited, but it is merged. ${remedy}`),
        extra,
      );
    } else if (!now && !destinations.every(hasArrived)) {
      const fault = `was deleted, but it is merged and is not in ${DEBUG_LOG}. Put it back. To move it there: ${collectIt}`;
      error(1, 'entry-deleted', quoting(old.title, fault), extra);
    }
  });
}

let lastParsed: DebugLog | undefined;

/** Every file that a collection deletes is looked for in the same long log, which is parsed once. */
function parseLog(text: string): DebugLog {
  if (lastParsed?.text !== text) lastParsed = parseDebugLog({ path: DEBUG_LOG, text });
  return lastParsed;
}
