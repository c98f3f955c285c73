import type { LogFile } from '../../core/format.ts';
import { findShas } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import type { HeadedLines, MarkdownDocument } from '../../core/markdown/document.ts';
import { locateFileRecord, parseDocument } from '../../core/markdown/document.ts';
import { citationsIn, scalarOf } from '../../core/markdown/frontmatter.ts';
import { headingOf, type Line, proseOf } from '../../core/markdown/lines.ts';
import { codeSpans, unescapeProse } from '../../core/markdown/prose.ts';
import type { Citation, LogRecord } from '../../core/record.ts';
import { must } from '../../system/collections.ts';
import { fold } from '../../system/text.ts';

export const DEVLOG_ROOT = 'docs/devlog';
export const SECTIONS = [
  'Motivation',
  'Changes Made',
  'Key Technical Details',
  'Lessons Learned',
  'Files Changed',
] as const;
export type SectionName = (typeof SECTIONS)[number];

export interface Section extends HeadedLines {
  name: string;
}

export interface Entry extends MarkdownDocument {
  heading?: Line;
  /** The `**Commits:**` line above the first section. */
  commitsLine?: Line;
  sections: Section[];
}

const COMMITS_LINE = /^\*\*Commits?(?::\*\*|\*\*:)/i;

export function parseEntry(file: LogFile): Entry {
  const entry: Entry = { ...parseDocument(file), sections: [] };
  for (const line of entry.lines) {
    const heading = headingOf(line);
    const section = entry.sections.at(-1);
    if (heading?.level === 2) entry.sections.push({ name: heading.title, heading: line, lines: [] });
    else if (section) section.lines.push(line);
    else if (heading?.level === 1) entry.heading ??= line;
    else if (!line.fenced && COMMITS_LINE.test(line.text)) entry.commitsLine ??= line;
  }
  return entry;
}

export function findSection(entry: Entry, name: SectionName): Section | undefined {
  const wanted = name.toLowerCase();
  return (
    entry.sections.find((section) => section.name === name) ??
    entry.sections.find((section) => fold(section.name.replace(/[^\p{L}\s]/gu, '')) === wanted)
  );
}

export function sectionText(entry: Entry, name: SectionName): string {
  return unescapeProse(proseOf(findSection(entry, name)?.lines ?? []));
}

export function toRecord(entry: Entry): LogRecord {
  const { path, text, frontmatter } = entry;
  const name = path.slice(path.lastIndexOf('/') + 1, -'.md'.length);
  const title = unescapeProse(headingText(entry)) || name;
  return {
    log: 'devlog',
    ...locateFileRecord(entry),
    title,
    // The heading is "<Scope> - <Title>".
    shortTitle: title.replace(/^.{1,60}? - /, ''),
    date: /^\d{4}-\d\d-\d\d/.exec(scalarOf(frontmatter, 'date') || name)?.[0] ?? '',
    reason: sectionText(entry, 'Motivation'),
    lessons: sectionText(entry, 'Lessons Learned'),
    files: codeSpans(sectionText(entry, 'Files Changed')),
    citations: [...citationsIn(text, frontmatter?.fields.get('commits')), ...shasOnCommitsLine(entry)],
    fingerprints: findFingerprints(entry.lines),
  };
}

/** Empty for an entry that has no heading. */
export function headingText({ heading }: Entry): string {
  return heading ? must(headingOf(heading)).title : '';
}

/** The Commits line repeats the frontmatter's SHAs for readers. It cites nothing by itself. */
export function shasOnCommitsLine({ commitsLine }: Entry): Citation[] {
  return commitsLine ? findShas(commitsLine, 0, commitsLine.text.length, { list: 'body', echo: true }) : [];
}
