import type { FileEdit } from '../../core/format.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, isError, quoting } from '../../core/lint/problems.ts';
import { groupBy } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { checkDebugLog, checkNumbers } from './check.ts';
import type { Rules } from './check-entry.ts';
import { contentOf, contentWithoutIds } from './content.ts';
import { type DebugLog, type Entry, lastLine, parseDebugLog } from './parse.ts';

/** No entry may go, and none may change but in the few ways that the format allows. */
export function checkAppendOnly(edit: FileEdit, rules: Rules): Problem[] {
  if (onlyAddsEntries(edit)) return [];
  const parse = (text: string) => parseDebugLog({ path: edit.path, text });
  const [before, after] = [parse(edit.before), parse(edit.after)];
  const { changed, free } = dropUnchanged(before, after);
  if (changed.length === 0) return [];
  const moved = findRenumbered(before, after, changed, free);
  const faulty = [
    ...checkDebugLog(before, rules)
      .filter((p) => isError(p) && !p.fileLevel)
      .map((p) => p.line),
    ...edit.secretLines,
  ];
  const published = new Set(
    edit.published.flatMap((text) => parse(text).entries.map((entry) => entry.title)),
  );
  const freeById = groupBy(free, (entry) => entry.id);
  return collect(edit.path, (error, warning) => {
    for (const entry of changed.filter((each) => !moved.has(each))) {
      const mayRepair = faulty.some((line) => line >= entry.heading.number && line <= lastLine(entry).number);
      const renamed = mayRepair ? [...free].find((other) => other.title === entry.title) : undefined;
      const now = renamed ?? freeById.get(entry.id)?.shift();
      const extra = { about: entry.title, fileLevel: true };
      if (!now) {
        const message = quoting(
          entry.title,
          'was deleted. The log is append-only: put it back.',
          `${entry.id} `,
        );
        error(Math.min(entry.heading.number, after.lines.length || 1), 'entry-deleted', message, extra);
      } else if (!mayRepair && published.has(entry.title)) {
        const remedy = `Undo the edit, and retire it instead: ${command('dl supersede', [entry.id])}`;
        error(
          now.heading.number,
          'entry-edited',
          `${entry.id} was edited, but the log is append-only. ${remedy}`,
          extra,
        );
      } else if (!mayRepair) {
        const message = `${entry.id} was edited. Once it is pushed, it can only be superseded.`;
        warning(now.heading.number, 'entry-edited', message, extra);
      }
    }
  });
}

function onlyAddsEntries({ before, after }: FileEdit): boolean {
  const kept = before.trimEnd();
  return after.startsWith(kept) && /^\s*(?:$|[\r\n]###\sDL-\d{3,}\s[—–-]\s)/.test(after.slice(kept.length));
}

/** Pairs off the entries that kept their number and content. */
function dropUnchanged(before: DebugLog, after: DebugLog): { changed: Entry[]; free: Set<Entry> } {
  const free = new Set(after.entries);
  const byId = groupBy(after.entries, (entry) => entry.id);
  const source = (log: DebugLog, entry: Entry) => log.text.slice(entry.heading.start, lastLine(entry).next);
  const changed = before.entries.filter((entry) => {
    const candidates = byId.get(entry.id) ?? [];
    const at = candidates.findIndex(
      (other) =>
        source(before, entry) === source(after, other) ||
        ((other.obsolete || !entry.obsolete) && contentOf(entry) === contentOf(other)),
    );
    return at === -1 || !free.delete(candidates.splice(at, 1)[0] as Entry);
  });
  return { changed, free };
}

/** The entries that changed only through a renumbering after a collision. Their partners leave `free`. */
function findRenumbered(before: DebugLog, after: DebugLog, changed: Entry[], free: Set<Entry>): Set<Entry> {
  const byContent = groupBy(free, contentWithoutIds);
  const pairs = changed.flatMap((entry) => {
    const partner = byContent.get(contentWithoutIds(entry))?.shift();
    return partner ? [{ entry, partner }] : [];
  });
  const partners = new Set(pairs.map((pair) => pair.partner));
  const newcomers = new Set(after.entries.filter((entry) => !partners.has(entry)).map((entry) => entry.id));
  const misnumbered = collect(before.path, (error) => checkNumbers(before.entries, error)).length > 0;
  const collided = pairs.some(
    ({ entry, partner }) => entry.id !== partner.id && (misnumbered || newcomers.has(entry.id)),
  );
  if (!collided) return new Set();
  for (const partner of partners) free.delete(partner);
  return new Set(pairs.map((pair) => pair.entry));
}
