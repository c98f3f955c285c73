import { posix } from 'node:path';
import { isDefined, memoize, must, uniqueBy } from '../../system/collections.ts';
import { fold, oneLine, truncate } from '../../system/text.ts';
import type { LogFile } from '../format.ts';
import { type MarkdownDocument, parseDocument } from '../markdown/document.ts';
import { scalarOf } from '../markdown/frontmatter.ts';
import { readLabelledValues } from '../markdown/labels.ts';
import { type Line, proseOf, scanLines } from '../markdown/lines.ts';
import { type LogRecord, NOTES } from '../record.ts';
import { findDate, splitLeadingDate } from './dates.ts';
import { commitsNamedIn, filesNamedIn } from './mentions.ts';
import { RULE, type Section, splitSections, withoutMarker } from './sections.ts';

const MAX_REASON = 1200;
/** A title that names the kind of file, and so says nothing of any one entry. */
const KIND_OF_FILE =
  /^\W*(?:(?:[^\s\d]+ (?:[—–-] )?){0,2}(?:dev(?:elop(?:er|ment))?|debug(?:ging)?|work|daily|decisions?|engineering|bug)[ _-]?(?:log|journal|diary|notes)s?|notes|log|journal|entries|(?:architectur(?:e|al) )?decision(?:s| records)|lessons(?:[ _-]learn(?:ed|t))?|learnings|\d{4})(?: \(.*\))?$/i;
const CONTENTS = /^(?:table of )?contents$|^toc$/i;
const REASON_LABEL = /^(?:the )?(?:root cause(?: context)?|cause|decision|rationale|motivation)$/;
const LESSON_LABEL = /^(?:prevention(?: rule)?|rule|lessons?(?: learn(?:ed|t))?|(?:key )?takeaways?)$/;
/** A line of facts about an entry, as opposed to its content. */
const FACT =
  /^[\s*_|:+-]*(date|created|status|deciders|authors?|tags|severity|files?(?: changed| modified| affected)?|file\(s\))[*_]*\s?[:：|][\s*_|]*/i;
const RETIRED = /^\W*(?:superseded|superceded|deprecated|obsolete|rejected)\b/i;

/** Notes in any style, as a record for each section. They have no rule, and no fingerprints. */
export function notesRecords(file: LogFile): LogRecord[] {
  if (file.text.includes('\0')) return [];
  const document = readDocument(file);
  const { path, text, frontmatter } = document;
  const sections = splitSections(document.lines, /\.a(?:scii)?doc$/i.test(path));
  const top = must(sections[0]);
  // The frontmatter's title, or else the file's name, stands in for a missing top heading.
  const hasTitle = sections.some(({ level }) => level === 1);
  top.heading = hasTitle ? '' : scalarOf(frontmatter, 'title') || titleOfFile(path);
  const fileDate =
    findDate(scalarOf(frontmatter, 'date') || scalarOf(frontmatter, 'created') || path)?.date ?? '';
  const dateOf: (section: Section) => string = memoize(
    (section: Section) => ownDate(section) ?? (section.parent ? dateOf(section.parent) : fileDate),
  );
  const retired = new Set(sections.map(findRetired));
  if (RETIRED.test(scalarOf(frontmatter, 'status'))) retired.add(top);
  const records: LogRecord[] = [];
  for (const section of sections) {
    const content = section.body.filter((line) => line.fenced || !RULE.test(line.text));
    const isEmpty = content.every((line) => line.text === '');
    const isBare = section.hasChildren || section.level <= 1 || !ownTitle(section);
    if ((isEmpty && isBare) || isOnlyDateOrStatus(section) || CONTENTS.test(section.heading)) continue;
    // The frontmatter goes with the first record, so that its words and files are found too.
    const head =
      records.length === 0 && frontmatter ? scanLines(text, 0, 1, frontmatter.bodyStart).lines : [];
    const first = must(head[0] ?? section.lines.find((line) => line.text !== ''));
    const last = must(section.lines.findLast((line) => line.text !== ''));
    const lines = [...head, ...section.lines];
    const { reason, lessons } = readReasonAndLessons(content);
    records.push({
      log: NOTES,
      path,
      line: first.number,
      endLine: last.number,
      title: titleOf(section, reason) || titleOfFile(path),
      date: dateOf(section),
      reason,
      lessons,
      files: filesNamedIn(`${section.parent?.heading ?? ''}\n${proseOf(lines)}`, path),
      ...(lineage(section).some((each) => retired.has(each)) && { obsolete: true }),
      citations: commitsNamedIn(lines),
      fingerprints: [],
      text: text.slice(first.start, last.next),
    });
  }
  return records;
}

/** A record's reason without its bullets. It starts at the sentence that names a wanted file, if one does. */
export function passageAbout(record: LogRecord, isWanted?: (file: string) => boolean): string {
  const inOneLine = record.reason.split('\n').map(withoutMarker).join(' ');
  if (!isWanted) return inOneLine;
  // A reason that was cut short may have lost that sentence.
  const content = record.reason.endsWith('…') ? record.text.replaceAll('\r', '') : record.reason;
  const passages = content.split(/\n\n+|\n(?=\s{0,8}[-*+] )|(?<=[.!?])\s+(?=[A-Z])/).map(withoutMarker);
  const first = passages.findIndex(
    (passage) =>
      !FACT.test(passage) && !passage.startsWith('#') && filesNamedIn(passage, record.path).some(isWanted),
  );
  // A path by itself, as in a list of changed files, tells less than the reason does.
  return passages[first]?.includes(' ') ? passages.slice(first).join(' ') : inOneLine;
}

/** Such a section has passed on all that it says to the others, and would only crowd the results. */
function isOnlyDateOrStatus({ heading, body, hasChildren }: Section): boolean {
  if (/^status$/i.test(heading)) return /^\W*\w+\W*$/.test(proseOf(body).slice(0, 100));
  return hasChildren && body.every(({ text }) => /^$|^\W{0,6}(?:date|status)\W{1,6}[\w-]+$/i.test(text));
}

/** A file may also open with a rule, and have another below its first entry. */
function readDocument(file: LogFile): MarkdownDocument {
  const document = parseDocument(file);
  const { frontmatter } = document;
  if (!frontmatter || (frontmatter.fields.size > 0 && !frontmatter.error)) return document;
  return { ...file, ...scanLines(file.text), frontmatter: undefined };
}

function readReasonAndLessons(content: readonly Line[]): Pick<LogRecord, 'reason' | 'lessons'> {
  const values = [
    ...readLabelledValues(content, (label) => REASON_LABEL.test(label) || LESSON_LABEL.test(label)),
  ];
  const labelled = (wanted: RegExp) =>
    values.find(([label, value]) => value && wanted.test(label))?.[1] ?? '';
  const prose = proseOf(content.filter((line) => !line.fenced && !FACT.test(line.text)));
  const undated = splitLeadingDate(withoutMarker(prose))?.rest ?? prose;
  return {
    reason: truncate(labelled(REASON_LABEL) || undated.replace(/\n{3,}/g, '\n\n').trim(), MAX_REASON),
    lessons: truncate(labelled(LESSON_LABEL), MAX_REASON),
  };
}

/** A section's heading, or else its first sentence, after those of the document and the entry that it is part of. */
function titleOf(section: Section, reason: string): string {
  const [nearest, ...further] = lineage(section)
    .slice(1)
    .map(ownTitle)
    .filter((title) => title && !KIND_OF_FILE.test(title));
  const opening = plain(withoutMarker(reason.split(/\n\s*(?:\n|[-*+] )/)[0] ?? ''));
  const own = ownTitle(section) || truncate(must(opening.split(/(?<=[.!?。])\s/)[0]), 80);
  const above = [further.at(-1), nearest].filter(isDefined).map((title) => truncate(title, 80));
  return uniqueBy([...above, truncate(own, 120)].reverse(), fold)
    .reverse()
    .filter(Boolean)
    .join(': ');
}

/** Empty for a heading that is only a date, or the kind of file. */
function ownTitle({ heading, level }: Section): string {
  const title = plain(splitLeadingDate(heading)?.rest ?? heading);
  return level <= 1 && KIND_OF_FILE.test(title) ? '' : title;
}

function titleOfFile(path: string): string {
  const { dir, name } = posix.parse(path);
  const stem = /^(?:readme|index)$/i.test(name) ? posix.basename(dir) : name;
  return oneLine((splitLeadingDate(stem)?.rest ?? stem).replace(/[-_]/g, ' ')) || stem;
}

function plain(markdown: string): string {
  const text = markdown.slice(0, 500).replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1');
  return oneLine(text.replace(/\*\*|\{#[\w-]+\}|\|$/g, ''));
}

/** A date that is only mentioned in the content may be that of something else. */
function ownDate({ heading, body }: Section): string | undefined {
  const filled = body.filter((line) => line.text !== '' && !line.fenced).slice(0, 12);
  const labelled = filled.find(({ text }) => /^(?:date|created)$/i.test(FACT.exec(text)?.[1] ?? ''));
  const found =
    findDate(heading.slice(0, 300)) ??
    findDate(labelled?.text.slice(0, 80) ?? '') ??
    splitLeadingDate(withoutMarker(filled[0]?.text ?? ''));
  return found?.date;
}

/** The section that this one's status retires: itself, or for a section named Status, the one that it is part of. */
function findRetired(section: Section): Section | undefined {
  if (/\[(?:obsolete|superseded)\]/i.test(section.heading)) return section;
  if (/^status$/i.test(section.heading))
    return RETIRED.test(proseOf(section.body)) ? section.parent : undefined;
  const isRetired = section.body.some(
    ({ text, fenced }) =>
      !fenced && /^status$/i.test(FACT.exec(text)?.[1] ?? '') && RETIRED.test(text.replace(FACT, '')),
  );
  return isRetired ? section : undefined;
}

/** A section and those that it is part of, the nearest first. */
function lineage(section: Section): Section[] {
  return section.parent ? [section, ...lineage(section.parent)] : [section];
}
