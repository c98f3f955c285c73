import type { Problem } from '../../core/lint/problems.ts';
import { collect, quoting, type Report, reportUnreadable } from '../../core/lint/problems.ts';
import { nearest } from '../../system/text.ts';
import { isDate } from '../../system/time.ts';
import { hasHeader } from './header.ts';
import {
  bulletText,
  type Day,
  findSection,
  type Journal,
  REQUIRED,
  SECTION_NAMES,
  sectionOrder,
} from './parse.ts';

export function checkJournal(journal: Journal): Problem[] {
  return collect(journal.path, (error, warning) => {
    if (!hasHeader(journal)) {
      const message = 'Some of the four opening lines are missing. The next write restores them.';
      warning(1, 'header', message, { fileLevel: true });
    }
    const seen = new Set<string>();
    let previous: string | undefined;
    for (const day of journal.days) {
      const { date, heading } = day;
      const report = (rule: string, fault: string) =>
        error(heading.number, rule, `${date} ${fault}`, { about: date, fileLevel: true });
      if (!isDate(date))
        error(heading.number, 'date', quoting(date, 'is not a date. Use YYYY-MM-DD.'), { about: date });
      else if (seen.has(date)) report('repeated-date', 'has a second entry. Join the two.');
      else if (previous && date > previous)
        report('date-order', 'is below an older entry. The newest goes first.');
      seen.add(date);
      if (isDate(date)) previous = date;
      checkDay(day, error, warning);
    }
    const noDate = 'This entry has no date. Give it a heading of the form ## YYYY-MM-DD.';
    for (const { number } of journal.goalsWithoutDate) error(number, 'date', noDate, { fileLevel: true });
    reportUnreadable(journal, error);
  });
}

function checkDay(day: Day, error: Report, warning: Report): void {
  const about = (field: string) => ({ about: day.date, field });
  for (const name of REQUIRED.filter((each) => !findSection(day, each))) {
    const message = `${day.date} has no **${name}** section. Add it, with at least one bullet.`;
    error(day.heading.number, 'missing-section', message, about(name));
  }
  let reached = -1;
  for (const { name, heading, bullets } of day.sections) {
    const order = sectionOrder(name);
    if (order === -1) {
      const message = quoting(name, `is not a section. The nearest is ${nearest(name, SECTION_NAMES)}.`);
      warning(heading.number, 'unknown-section', message, about(name));
      continue;
    }
    if (order <= reached) {
      const message = `**${name}** is repeated or out of order. It goes above **${SECTION_NAMES[reached]}**.`;
      error(heading.number, 'section-order', message, about(name));
    }
    if (!bullets.some((bullet) => bulletText(bullet).replace(/^[-*+]$/, ''))) {
      const message = `**${name}** has no bullets. Add one, or remove it.`;
      error(heading.number, 'empty-section', message, about(name));
    }
    reached = Math.max(reached, order);
  }
}
