import { posix } from 'node:path';
import type { LogFile } from '../../../core/format.ts';
import { collect, type Problem, type Report, reportUnreadable } from '../../../core/lint/problems.ts';
import { lastLine } from '../../../core/markdown/document.ts';
import { lineAt } from '../../../system/text.ts';
import { checkEntry, type Rules } from '../check-entry.ts';
import { type DebugLog, type Entry, parseDebugLog } from '../parse.ts';
import { PENDING_FOLDER, UNNUMBERED } from './names.ts';

/**
 * A pending file holds one entry and nothing else, so that `dl collect` can move all of its text.
 * `readLog` gives DEBUG_LOG.md. Without it, what the entry supersedes is not looked up.
 */
export function checkPending(file: LogFile, rules: Rules, readLog?: () => DebugLog): Problem[] {
  const log = parseDebugLog(file);
  const [entry, second] = log.entries;
  const { hasFile } = rules;
  // An Artifact's path counts from DEBUG_LOG.md, where the entry is going.
  const toRoot = posix.relative(posix.dirname(`/${file.path}`), '/');
  const fromRoot = { ...rules, hasFile: hasFile && ((target: string) => hasFile(`${toRoot}/${target}`)) };
  const problems = collect(file.path, (error, warning) => {
    reportUnreadable(log, error);
    if (!entry) {
      const message = `This file contains no entry. Begin it with ### ${UNNUMBERED} — Title, or move it out of ${PENDING_FOLDER}.`;
      return error(1, 'pending-file', message, { field: 'none' });
    }
    if (second) {
      const message = 'This is a second entry. Give it a file of its own.';
      error(second.heading.number, 'pending-file', message, { field: 'second' });
    } else checkOutside(log, entry, error);
    checkHeading(entry, error);
    if (!entry.offFormat) checkEntry(entry, fromRoot, withoutId(error), withoutId(warning));
    for (const { id, line } of entry.supersedes) {
      if (!readLog || readLog().entries.some((target) => target.id === id)) continue;
      error(line, 'supersedes-unknown', `it supersedes ${id}, which does not exist. Correct the number.`);
    }
  });
  return problems.map((problem) => ({ ...problem, recordId: entry?.id }));
}

function checkOutside({ text }: DebugLog, entry: Entry, error: Report): void {
  const { next, number } = lastLine(entry);
  const report = (line: number, message: string) =>
    error(line, 'pending-file', `This text is outside the entry. ${message}`, { fileLevel: true });
  if (text.slice(0, entry.heading.start).trim())
    report(lineAt(text, text.search(/\S/)), 'Move it below the table.');
  if (text.slice(next).trim()) report(number + 1, 'Begin its heading with ####.');
}

function checkHeading({ heading, number, offFormat, obsolete }: Entry, error: Report): void {
  if (offFormat || number !== undefined)
    error(heading.number, 'heading', `a pending entry has no number. Write: ### ${UNNUMBERED} — Title`);
  if (obsolete)
    error(heading.number, 'obsolete-alone', 'only a numbered entry can be superseded. Remove [OBSOLETE].');
}

/** A message about a pending entry does not begin with its id, which would only repeat the file's name. */
function withoutId(report: Report): Report {
  return (line, rule, message, extra) => report(line, rule, message, { ...extra, recordId: undefined });
}
