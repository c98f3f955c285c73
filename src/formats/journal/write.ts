import { appendBlock, cannotWrite, insertBelow, refuseUnreadable, splice } from '../../core/markdown/edit.ts';
import { type Line, lastFilled } from '../../core/markdown/lines.ts';
import { escapeProse } from '../../core/markdown/prose.ts';
import { UserError } from '../../system/errors.ts';
import { restoreHeader } from './header.ts';
import {
  type Day,
  findSection,
  JOURNAL,
  type Journal,
  parseJournal,
  SECTION_NAMES,
  type SectionName,
} from './parse.ts';

/** Formatted bullets, by section. */
export type Additions = Partial<Record<SectionName, string[]>>;

/** A bullet. Further lines are indented under it, so that none can pass for a section or another bullet. */
export function formatBullet(text: string, prefix = ''): string {
  return escapeProse(text, (prose) => {
    const lines = prose.split('\n').filter((line) => line.trim() !== '');
    // A fence on the bullet's own line would take the bullet with it.
    const lead = /^[\s\d>*+.)-]*(?:```|~~~)/.test(lines[0] ?? '') ? '\n  ' : ' ';
    return `-${prefix && ` ${prefix}`}${lead}${lines.join('\n  ')}`;
  });
}

/** A journal that is ready to be written to: readable, and with its header. */
export function openJournal(text = ''): Journal {
  const journal = parseJournal({ path: JOURNAL, text });
  refuseUnreadable(JOURNAL, journal);
  const restored = restoreHeader(journal);
  return restored === text ? journal : parseJournal({ path: JOURNAL, text: restored });
}

export function findDay({ days }: Journal, date: string): Day | undefined {
  const [day, repeat] = days.filter((each) => each.date === date);
  if (repeat) throw cannotWrite(JOURNAL, repeat.heading.number, `${date} has a second entry`);
  return day;
}

export function requireDay(journal: Journal, date: string): Day {
  const day = findDay(journal, date);
  if (!day) throw new UserError(`${JOURNAL} has no entry for ${date}.`, 'Name another with --date.');
  return day;
}

/** Creates a date's entry, or adds to its sections. No other date changes. */
export function addToDay(journal: Journal, date: string, additions: Additions): string {
  const names = SECTION_NAMES.filter((name) => additions[name]?.length);
  const bulletsOf = (name: SectionName) => additions[name]?.join('\n') ?? '';
  if (findDay(journal, date))
    return names.reduce(
      (text, name) => addToSection(openJournal(text), date, name, bulletsOf(name)),
      journal.text,
    );
  const entry = [`## ${date}`, ...names.map((name) => `**${name}**\n${bulletsOf(name)}`)].join('\n\n');
  const { text, days } = journal;
  const start = days.find((day) => day.date < date)?.heading.start;
  const last = days.at(-1);
  if (start !== undefined) return splice(text, [{ start, end: start, text: `${entry}\n\n` }]);
  return splice(text, [last ? insertBelow(text, endOf(text, last), `\n${entry}`) : appendBlock(text, entry)]);
}

/** Adds bullets to the end of a section, or ahead of its bullet at `position`. */
export function addToSection(
  journal: Journal,
  date: string,
  name: SectionName,
  bullets: string,
  position?: number,
): string {
  const { text } = journal;
  const day = requireDay(journal, date);
  const section = findSection(day, name);
  const ahead = position === undefined ? undefined : section?.bullets[position - 1]?.[0];
  if (ahead) return splice(text, [{ start: ahead.start, end: ahead.start, text: `${bullets}\n` }]);
  if (section)
    return splice(text, [insertBelow(text, section.bullets.at(-1)?.at(-1) ?? section.heading, bullets)]);
  const later = day.sections.find(
    (each) => (SECTION_NAMES as readonly string[]).indexOf(each.name) > SECTION_NAMES.indexOf(name),
  )?.heading.start;
  const block = `**${name}**\n${bullets}`;
  return splice(text, [
    later === undefined
      ? insertBelow(text, endOf(text, day), `\n${block}`)
      : { start: later, end: later, text: `${block}\n\n` },
  ]);
}

/** The last line of an entry that has anything on it, less a rule that divides it from the next. */
export function endOf(text: string, { lines, heading }: Pick<Day, 'lines' | 'heading'>): Line {
  const last = lastFilled(text, lines);
  return (
    (last && !last.fenced && /^-{3,}$/.test(last.text)
      ? lastFilled(text, lines.slice(0, lines.indexOf(last)))
      : last) ?? heading
  );
}
