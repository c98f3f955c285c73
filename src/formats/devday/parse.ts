import type { LogFile } from '../../core/format.ts';
import { findShas } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import { headingOf, type Line, proseOf, type Scan, scanLines } from '../../core/markdown/lines.ts';
import { codeSpans, ownWords, unescapeProse } from '../../core/markdown/prose.ts';
import type { Citation, LogRecord } from '../../core/record.ts';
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
export interface Part {
  title: string;
  heading: Line;
  lines: Line[];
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
  const day: DevDay = {
    ...file,
    ...scanLines(file.text),
    date: dateOfFile(file.path) ?? '',
    checkpoints: [],
    parts: [],
  };
  let part: Part | Checkpoint | undefined;
  let field: Line[] = [];
  for (const line of day.lines) {
    const heading = headingOf(line);
    const inCheckpoint = part !== undefined && 'time' in part;
    if (
      heading &&
      (heading.level <= 2 || (heading.level === 3 && !inCheckpoint && /^\W*Summary$/i.test(heading.title)))
    ) {
      const [, time, title = ''] =
        (heading.level === 2 && /^(\d\d?:\d\d)(?:\s*[—–-]\s*|\s+|$)(.*)/.exec(heading.title)) || [];
      field = [];
      part = time
        ? { time, title, heading: line, lines: [], fields: new Map([['', field]]) }
        : { title: heading.title, heading: line, lines: [] };
      (time ? day.checkpoints : day.parts).push(part as Checkpoint);
    } else if (!line.fenced && /^-{3,}$/.test(line.text)) part = undefined;
    else if (part) {
      part.lines.push(line);
      const name = inCheckpoint && !line.fenced ? fieldNamed(MARKER.exec(line.text)?.[1]) : undefined;
      if (name && 'fields' in part) {
        field = part.fields.get(name) ?? [];
        part.fields.set(name, field);
      }
      field.push(line);
    }
  }
  return day;
}

export function fieldText({ fields }: Checkpoint, name: FieldName | ''): string {
  const text = proseOf(fields.get(name) ?? []);
  return unescapeProse(name ? text.replace(MARKER, '') : text);
}

/** The part of the report with these words in its heading, whatever emoji stands before them. */
export function findPart({ parts }: DevDay, words: string): Part | undefined {
  return parts.find(({ title }) => fold(title).replace(/^[^a-z]+/, '') === fold(words));
}

export function toRecord({ path, text, date }: DevDay, checkpoint: Checkpoint): LogRecord {
  const { heading, lines } = checkpoint;
  const last = lines.at(-1) ?? heading;
  const of = (name: FieldName | '') => fieldText(checkpoint, name);
  return {
    log: 'devday',
    path,
    line: heading.number,
    endLine: last.number,
    title: unescapeProse(checkpoint.title) || checkpoint.time,
    date,
    reason: ownWords(of("What's happening") || of('')),
    lessons: [of('Decision'), of('Why') && `Why: ${of('Why')}`].filter(Boolean).join(' '),
    files: codeSpans(of('Files in focus')),
    citations: (checkpoint.fields.get('Recent commits') ?? []).flatMap(citationOn),
    fingerprints: findFingerprints(lines),
    text: text.slice(heading.start, last.next),
  };
}

function fieldNamed(label: string | undefined): FieldName | undefined {
  const key =
    label &&
    fold(label)
      .replace('’', "'")
      .replace(/^next steps$/, 'next step');
  return FIELDS.find((name) => name.toLowerCase() === key);
}

/** Only the SHA that opens a bullet cites. One in the subject is prose. */
function citationOn(line: Line): Citation[] {
  const lead = line.fenced ? undefined : /^\s*[-*+]\s+`?[0-9a-f]{7,64}\b`?/i.exec(line.text)?.[0];
  return lead ? findShas(line, 0, lead.length, {}) : [];
}
