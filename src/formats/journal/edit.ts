import { refuseUnreadable, splice } from '../../core/markdown/edit.ts';
import { headingOf } from '../../core/markdown/lines.ts';
import { UserError } from '../../system/errors.ts';
import { plural } from '../../system/text.ts';
import { findSection, JOURNAL, type Journal, parseJournal, type SectionName } from './parse.ts';
import { addToSection, endOf, formatBullet, openJournal, requireDay } from './write.ts';

export type BulletChange =
  { replace: string } | { remove: true } | { moveTo: SectionName; position: number | undefined };

/** Replaces, removes or moves one bullet, counted from 1. A section that is left empty goes too. */
export function changeBullet(
  journal: Journal,
  date: string,
  name: SectionName,
  number: number,
  change: BulletChange,
): string {
  const { text } = journal;
  const day = requireDay(journal, date);
  const section = findSection(day, name);
  const bullet = section?.bullets[number - 1];
  const [first, last] = [bullet?.[0], bullet?.at(-1)];
  if (!section || !first || !last) {
    throw new UserError(
      `${date} has ${plural(section?.bullets.length ?? 0, 'bullet')} under ${name}, so there is no bullet ${number}.`,
      'Nothing was changed.',
    );
  }
  const source = text.slice(first.start, last.next).trimEnd();
  if ('replace' in change) {
    const fingerprints = (bullet ?? []).flatMap((line) => (line.comment ? `\n${line.comment}` : [])).join('');
    return splice(text, [
      {
        start: first.start,
        end: first.start + source.length,
        text: formatBullet(change.replace) + fingerprints,
      },
    ]);
  }
  const isAlone = section.lines.every((line) => line.text === '' || bullet?.includes(line));
  const above = endOf(text, {
    heading: day.heading,
    lines: day.lines.slice(0, day.lines.indexOf(section.heading)),
  });
  const without = splice(text, [{ start: isAlone ? above.next : first.start, end: last.next, text: '' }]);
  return 'remove' in change
    ? without
    : addToSection(
        openJournal(without),
        date,
        change.moveTo,
        source.replace(/\r\n?/g, '\n'),
        change.position,
      );
}

/** A date's entry as it is written. */
export function sourceOfDay(journal: Journal, date: string): { start: number; end: number; text: string } {
  const day = requireDay(journal, date);
  const text = journal.text.slice(day.heading.start, endOf(journal.text, day).next).trimEnd();
  return { start: day.heading.start, end: day.heading.start + text.length, text };
}

/** Puts an edited entry in the place of a date's. It must still be that date's entry, and nothing else. */
export function replaceDay(journal: Journal, date: string, edited: string): string {
  const text = edited.replace(/\r\n?/g, '\n').trim();
  const alone = parseJournal({ path: JOURNAL, text });
  refuseUnreadable('the edited entry', alone);
  const headings = alone.lines.filter((line) => (headingOf(line)?.level ?? 9) <= 2);
  if (alone.days[0]?.date !== date || alone.days[0].heading.number !== 1 || headings.length > 1) {
    throw new UserError(
      `the edited text must begin with "## ${date}", and hold no other entry.`,
      'Nothing was changed.',
    );
  }
  return splice(journal.text, [{ ...sourceOfDay(journal, date), text }]);
}
