import type { LogFile } from '../../core/format.ts';
import { findShas } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import type { HeadedLines } from '../../core/markdown/document.ts';
import { locateRecord } from '../../core/markdown/document.ts';
import { headingOf, type Line, proseOf, type Scan, scanLines } from '../../core/markdown/lines.ts';
import { codeSpans, ownWords, unescapeProse } from '../../core/markdown/prose.ts';
import type { Citation, LogRecord } from '../../core/record.ts';
import { groupBy } from '../../system/collections.ts';
import { fold } from '../../system/text.ts';

export const FIELDS = [
  'Branch',
  'Recent commits',
  "What's happening",
  'Decision',
  'Why',
  'Impact',
  'Next step',
  'Files in focus',
] as const;
export type FieldName = (typeof FIELDS)[number];

/** A heading, and the lines up to the next one or through a `---`. */
export interface Part extends HeadedLines {
  title: string;
}

export interface Checkpoint extends Part {
  time: string;
  /** Each from its marker's line on. Text above the first marker is under ''. */
  fields: Map<string, Line[]>;
}

export interface DevDay extends LogFile, Scan {
  /** From the file's name. */
  date: string;
  checkpoints: Checkpoint[];
  /** All that is no checkpoint. */
  parts: Part[];
}

const MARKER = /^\*\*([^*]{1,30}?)(?::\*\*|\*\*:)\s*/;

export function dateOfFile(path: string): string | undefined {
  return /(?:^|\/)devday_(\d{4})(\d\d)(\d\d)\.md$/.exec(path)?.slice(1).join('-');
}

export function parseDevDay(file: LogFile): DevDay {
  const date = dateOfFile(file.path) ?? '';
  const day: DevDay = { ...file, ...scanLines(file.text), date, checkpoints: [], parts: [] };
  let current: Part | Checkpoint | undefined;
  for (const line of day.lines) {
    const { level = 0, title = '' } = headingOf(line) ?? {};
    const [, time, summary = ''] = /^(\d\d?:\d\d)(?:\s*[—–-]\s*|\s+|$)(.*)/.exec(title) ?? [];
    const isSummary = level === 3 && /^\W*Summary$/i.test(title) && !(current && 'time' in current);
    if (level === 2 && time) {
      const checkpoint: Checkpoint = { time, title: summary, heading: line, lines: [], fields: new Map() };
      day.checkpoints.push(checkpoint);
      current = checkpoint;
    } else if (level === 1 || level === 2 || isSummary) {
      current = { title, heading: line, lines: [] };
      day.parts.push(current);
    } else if (!line.fenced && /^-{3,}$/.test(line.text)) current = undefined;
    else current?.lines.push(line);
  }
  for (const checkpoint of day.checkpoints) checkpoint.fields = groupByField(checkpoint.lines);
  return day;
}

function groupByField(lines: Line[]): Checkpoint['fields'] {
  let name = '';
  return groupBy(lines, (line) => {
    const label = MARKER.exec(line.text)?.[1];
    if (label && !line.fenced) name = fieldNamed(label) ?? name;
    return name;
  });
}

export function fieldText({ fields }: Checkpoint, name: FieldName | ''): string {
  const text = proseOf(fields.get(name) ?? []);
  return unescapeProse(name ? text.replace(MARKER, '') : text);
}

/** The part of the report with these words in its heading, whatever emoji stands before them. */
export function findPart({ parts }: DevDay, words: string): Part | undefined {
  return parts.find(({ title }) => fold(title).replace(/^[^a-z]+/, '') === fold(words));
}

export function toRecord(day: DevDay, checkpoint: Checkpoint): LogRecord {
  const field = (name: FieldName | '') => fieldText(checkpoint, name);
  return {
    log: 'devday',
    ...locateRecord(day, checkpoint),
    title: unescapeProse(checkpoint.title) || checkpoint.time,
    date: day.date,
    reason: ownWords(field("What's happening") || field('')),
    lessons: [field('Decision'), field('Why') && `Why: ${field('Why')}`].filter(Boolean).join(' '),
    files: codeSpans(field('Files in focus')),
    citations: (checkpoint.fields.get('Recent commits') ?? []).flatMap(citationOn),
    fingerprints: findFingerprints(checkpoint.lines),
  };
}

function fieldNamed(label: string): FieldName | undefined {
  const key = fold(label).replace('’', "'");
  return key === 'next steps' ? 'Next step' : FIELDS.find((name) => name.toLowerCase() === key);
}

/** Only the SHA that opens a bullet cites. One in the subject is prose. */
function citationOn(line: Line): Citation[] {
  const lead = /^\s*[-*+]\s+`?[0-9a-f]{7,64}\b`?/i.exec(line.text)?.[0];
  return lead && !line.fenced ? findShas(line, 0, lead.length, {}) : [];
}
