import type { LogFile } from '../../core/format.ts';
import { findShas } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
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

export interface Section {
  name: string;
  heading: Line;
  lines: Line[];
  /** Each with the lines that continue it. */
  bullets: Line[][];
}

export interface Day {
  date: string;
  heading: Line;
  lines: Line[];
  sections: Section[];
}

export interface Journal extends LogFile, Scan {
  days: Day[];
  /** Sections under no date. */
  strays: Line[];
}

export function parseJournal(file: LogFile): Journal {
  const journal: Journal = { ...file, ...scanLines(file.text), days: [], strays: [] };
  let day: Day | undefined;
  for (const line of journal.lines) {
    const heading = headingOf(line);
    const date = heading?.level === 2 ? /^\d{4}-\d\d?-\d\d?(?!\d)/.exec(heading.title)?.[0] : undefined;
    if (heading && heading.level <= 2) {
      day = date ? { date, heading: line, lines: [], sections: [] } : undefined;
      if (day) journal.days.push(day);
    } else if (day) addLine(day, line);
    else if (!line.fenced && line.text === '**Goal**') journal.strays.push(line);
  }
  return journal;
}

export function findSection(day: Day | undefined, name: string): Section | undefined {
  return day?.sections.find((section) => section.name === name);
}

export function bulletText(bullet: readonly Line[]): string {
  const lines = bullet.map(({ text }) => text.replace(/^(?:[-*+]\s|\s{1,2})/, ''));
  return unescapeProse(lines.join('\n').trim());
}

/** A section's name from how a person types it: its flag, or its heading in any case. */
export function sectionNamed(typed: string): SectionName | undefined {
  const key = fold(typed).replaceAll(' ', '');
  return Object.entries(SECTIONS).find(
    ([flag, name]) => key === flag || key === fold(name).replaceAll(' ', ''),
  )?.[1];
}

export function toRecord({ path, text }: Journal, day: Day): LogRecord {
  const bullets = (name: SectionName) => findSection(day, name)?.bullets.map(bulletText) ?? [];
  const last = day.lines.at(-1) ?? day.heading;
  const body = text.slice(day.heading.start, last.next);
  return {
    log: 'journal',
    path,
    line: day.heading.number,
    endLine: last.number,
    title: truncate(oneLine(bullets('Goal')[0] ?? day.date), 80),
    date: day.date,
    reason: ownWords(bullets('Goal').join('\n')),
    lessons: [...bullets('Decisions / Why'), ...bullets('Problems / Fixes')].join('\n'),
    files: pathsIn(body),
    citations: day.lines.flatMap(citationsOn),
    fingerprints: findFingerprints(day.lines),
    text: body,
  };
}

function addLine(day: Day, line: Line): void {
  day.lines.push(line);
  const label = line.fenced ? undefined : /^\*\*([^*]{1,60}?):?\*\*:?$/.exec(line.text)?.[1];
  const section = day.sections.at(-1);
  if (label)
    day.sections.push({
      name: SECTION_NAMES.find((name) => name === label) ?? sectionNamed(label) ?? label,
      heading: line,
      lines: [],
      bullets: [],
    });
  else if (section) {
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
  const from = line.fenced
    ? undefined
    : /^[-*+]\s+(?:Commit\/PR\/Issue|Commits?):/i.exec(line.text)?.[0].length;
  if (from === undefined) return [];
  // A long issue or pull request number is no SHA.
  const isNumber = ({ start }: Citation) =>
    /(?:#|\/(?:pull|issues|merge_requests)\/)$/.test(
      line.text.slice(Math.max(0, start - line.start - 16), start - line.start),
    );
  return findShas(line, from, line.text.length, { list: `line-${line.number}` }).filter(
    (citation) => !isNumber(citation),
  );
}
