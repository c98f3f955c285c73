import type { HeadedLines } from '../../core/markdown/document.ts';
import { lastNonBlankLine } from '../../core/markdown/document.ts';
import type { Splice } from '../../core/markdown/edit.ts';
import {
  appendBlock,
  cannotWrite,
  insertAt,
  insertBelow,
  refuseUnreadable,
  replaceSpan,
  splice,
  toLf,
} from '../../core/markdown/edit.ts';
import { isHiddenLine, listItem, writeBlocks } from '../../core/markdown/layout.ts';
import { headingOf, type Line } from '../../core/markdown/lines.ts';
import { isDefined, must } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { plural, splitLines } from '../../system/text.ts';
import { restoreHeader } from './header.ts';
import {
  type Day,
  findSection,
  JOURNAL,
  type Journal,
  parseJournal,
  SECTION_NAMES,
  type SectionName,
  sectionOrder,
} from './parse.ts';

/** Formatted bullets, by section. */
export type Additions = Partial<Record<SectionName, string[]>>;

/** A bullet. Further lines are indented under it, so that none can pass for a section or another bullet. */
export function formatBullet(text: string, prefix = ''): string {
  const blocks = writeBlocks(text.trim(), true);
  const lead = prefix && `${prefix}${blocks[0]?.kind === 'fence' ? '\n' : ' '}`;
  return listItem('- ', lead + blocks.map((block) => block.text).join('\n'));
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
  let { text } = journal;
  if (findDay(journal, date)) {
    for (const name of names) text = addToSection(openJournal(text), date, name, bulletsOf(name));
    return text;
  }
  const entry = [`## ${date}`, ...names.map((name) => `**${name}**\n\n${bulletsOf(name)}`)].join('\n\n');
  const older = journal.days.find((day) => day.date < date);
  if (older) return splice(text, [insertAt(older.heading.start, `${entry}\n\n`)]);
  const last = journal.days.at(-1);
  if (last) return splice(text, [insertBelow(text, lastLineOfDay(text, last), `\n${entry}`)]);
  return appendBlock(text, entry);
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
  if (ahead) return splice(text, [insertAt(ahead.start, `${bullets}\n`)]);
  const last = section?.bullets.at(-1)?.at(-1);
  if (last) return splice(text, [belowLastBullet(text, last, bullets)]);
  if (section) return splice(text, [insertBelow(text, section.heading, `\n${bullets}`)]);
  const block = `**${name}**\n\n${bullets}`;
  const later = day.sections.find((each) => sectionOrder(each.name) > sectionOrder(name));
  if (later) return splice(text, [insertAt(later.heading.start, `${block}\n\n`)]);
  return splice(text, [insertBelow(text, lastLineOfDay(text, day), `\n${block}`)]);
}

/** New fingerprints join those below the list, since Prettier allows no blank line between them. */
function belowLastBullet(text: string, last: Line, bullets: string): Splice {
  const insertion = insertBelow(text, last, bullets);
  const [, gap = '', below = ''] = /^(\r?\n)(.*)/.exec(text.slice(last.next)) ?? [];
  const joins = isHiddenLine(below) && isHiddenLine(splitLines(bullets).at(-1) ?? '');
  return joins ? { ...insertion, end: insertion.end + gap.length } : insertion;
}

/** The last line of an entry that has anything on it, not counting a `---` that divides it from the next. */
function lastLineOfDay(text: string, { heading, lines }: HeadedLines): Line {
  const last = lastNonBlankLine(text, { heading, lines });
  if (last.fenced || !/^-{3,}$/.test(last.text)) return last;
  return lastNonBlankLine(text, { heading, lines: lines.slice(0, lines.indexOf(last)) });
}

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
  if (!section || !bullet) {
    const message = `${date} has ${plural(section?.bullets.length ?? 0, 'bullet')} under ${name}, so there is no bullet ${number}.`;
    throw new UserError(message, 'Nothing was changed.');
  }
  const [start, end] = [must(bullet[0]).start, must(bullet.at(-1)).next];
  const source = text.slice(start, end).trimEnd();
  if ('replace' in change) {
    // The bullet's comments stay, because they hold its fingerprints.
    const lines = [formatBullet(change.replace), ...bullet.map((line) => line.comment).filter(isDefined)];
    return replaceSpan(text, start, start + source.length, lines.join('\n'));
  }
  const isAlone = section.lines.every((line) => line.text === '' || bullet.includes(line));
  const aboveSection = {
    heading: day.heading,
    lines: day.lines.slice(0, day.lines.indexOf(section.heading)),
  };
  const without = replaceSpan(text, isAlone ? lastLineOfDay(text, aboveSection).next : start, end, '');
  if ('remove' in change) return without;
  return addToSection(openJournal(without), date, change.moveTo, toLf(source), change.position);
}

/** A date's entry as it is written. */
export function sourceOfDay(journal: Journal, date: string): { start: number; end: number; text: string } {
  const day = requireDay(journal, date);
  const text = journal.text.slice(day.heading.start, lastLineOfDay(journal.text, day).next).trimEnd();
  return { start: day.heading.start, end: day.heading.start + text.length, text };
}

/** Puts an edited entry in the place of a date's. It must still be that date's entry, and nothing else. */
export function replaceDay(journal: Journal, date: string, edited: string): string {
  const text = toLf(edited).trim();
  const alone = parseJournal({ path: JOURNAL, text });
  refuseUnreadable('the edited entry', alone);
  const headings = alone.lines.filter((line) => (headingOf(line)?.level ?? 9) <= 2);
  if (alone.days[0]?.date !== date || alone.days[0].heading.number !== 1 || headings.length > 1) {
    const message = `the edited text must begin with "## ${date}", and contain no other entry.`;
    throw new UserError(message, 'Nothing was changed.');
  }
  return splice(journal.text, [{ ...sourceOfDay(journal, date), text }]);
}
