import type { LogFile } from '../../core/format.ts';
import { findShas } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import type { HeadedLines } from '../../core/markdown/document.ts';
import { locateRecord } from '../../core/markdown/document.ts';
import { headingOf, type Line, type Scan, scanLines } from '../../core/markdown/lines.ts';
import { ownWords, pathsIn, unescapeProse } from '../../core/markdown/prose.ts';
import type { Citation, LogRecord } from '../../core/record.ts';
import { fold, oneLine, truncate } from '../../system/text.ts';

export const JOURNAL = 'docs/devlog.md';

/** In the order that they are written, by the flag that adds to each. */
export const SECTIONS = {
  goal: 'Goal',
  did: 'What I did',
  ai: 'AI-assisted',
  'user-facing': 'User-facing change',
  decision: 'Decisions / Why',
  problem: 'Problems / Fixes',
  result: 'Results',
  screenshot: 'Screenshots',
  next: 'Next',
  link: 'Links',
} as const;
export type SectionName = (typeof SECTIONS)[keyof typeof SECTIONS];
export const SECTION_NAMES: readonly SectionName[] = Object.values(SECTIONS);
export const REQUIRED: readonly SectionName[] = ['Goal', 'What I did', 'Next'];
export const LINK_PREFIX = 'Commit/PR/Issue:';

export interface Section extends HeadedLines {
  name: string;
  /** Each with the lines that continue it. */
  bullets: Line[][];
}

export interface Day extends HeadedLines {
  date: string;
  sections: Section[];
}

export interface Journal extends LogFile, Scan {
  days: Day[];
  /** The `**Goal**` lines that are under no date's heading. */
  goalsWithoutDate: Line[];
}

export function parseJournal(file: LogFile): Journal {
  const journal: Journal = { ...file, ...scanLines(file.text), days: [], goalsWithoutDate: [] };
  let day: Day | undefined;
  for (const line of journal.lines) {
    const heading = headingOf(line);
    const date = heading?.level === 2 ? /^\d{4}-\d\d?-\d\d?(?!\d)/.exec(heading.title)?.[0] : undefined;
    if (heading && heading.level <= 2) {
      day = date ? { date, heading: line, lines: [], sections: [] } : undefined;
      if (day) journal.days.push(day);
    } else if (day) addLine(day, line);
    else if (!line.fenced && line.text === '**Goal**') journal.goalsWithoutDate.push(line);
  }
  return journal;
}

export function findSection(day: Day | undefined, name: string): Section | undefined {
  return day?.sections.find((section) => section.name === name);
}

/** A section's index in the format's order, or -1 for one that the format does not have. */
export function sectionOrder(name: string): number {
  return SECTION_NAMES.indexOf(name as SectionName);
}

export function bulletText(bullet: readonly Line[]): string {
  const lines = bullet.map(({ text }) => text.replace(/^(?:[-*+]\s|\s{1,2})/, ''));
  return unescapeProse(lines.join('\n').trim());
}

/** A section's name from how a person types it: its flag, or its heading in any case. */
export function sectionNamed(typed: string): SectionName | undefined {
  const keyOf = (text: string) => fold(text).replaceAll(' ', '');
  return Object.entries(SECTIONS).find((names) => names.map(keyOf).includes(keyOf(typed)))?.[1];
}

export function toRecord(journal: Journal, day: Day): LogRecord {
  const bullets = (name: SectionName) => findSection(day, name)?.bullets.map(bulletText) ?? [];
  const location = locateRecord(journal, day);
  return {
    log: 'journal',
    grows: true,
    ...location,
    title: truncate(oneLine(bullets('Goal')[0] ?? day.date), 80),
    date: day.date,
    reason: ownWords(bullets('Goal').join('\n')),
    lessons: [...bullets('Decisions / Why'), ...bullets('Problems / Fixes')].join('\n'),
    files: pathsIn(location.text),
    citations: day.lines.flatMap(citationsOn),
    fingerprints: findFingerprints(day.lines),
  };
}

function addLine(day: Day, line: Line): void {
  day.lines.push(line);
  const label = /^\*\*([^*]{1,60}?):?\*\*:?$/.exec(line.text)?.[1];
  const section = day.sections.at(-1);
  if (label && !line.fenced) {
    const name = SECTION_NAMES.find((each) => each === label) ?? sectionNamed(label) ?? label;
    day.sections.push({ name, heading: line, lines: [], bullets: [] });
  } else if (section) {
    const bullet = section.bullets.at(-1);
    const isAdjacent = bullet?.at(-1) === section.lines.at(-1);
    if ((line.fenced ? /^[-*+]\s+(?:```|~~~)/ : /^[-*+](?:\s|$)/).test(line.text))
      section.bullets.push([line]);
    else if (/^\s/.test(line.comment ?? line.text) || (isAdjacent && (line.text !== '' || line.fenced)))
      bullet?.push(line);
    section.lines.push(line);
  }
}

function citationsOn(line: Line): Citation[] {
  const prefix = /^[-*+]\s+(?:Commit\/PR\/Issue|Commits?):/i.exec(line.text)?.[0];
  if (!prefix || line.fenced) return [];
  const found = findShas(line, prefix.length, line.text.length, { list: `line-${line.number}` });
  // A long issue or pull request number looks like a SHA, but for what stands before it.
  return found.filter(({ start }) => {
    const before = line.text.slice(Math.max(0, start - line.start - 16), start - line.start);
    return !/(?:#|\/(?:pull|issues|merge_requests)\/)$/.test(before);
  });
}
