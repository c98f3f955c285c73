import type { LogFile } from '../../core/format.ts';
import { readCell } from '../../core/markdown/cells.ts';
import { type Line, type Scan, scanLines } from '../../core/markdown/lines.ts';
import { fold } from '../../system/text.ts';
import { pad } from '../../system/time.ts';
import { FIELDS, type FieldName } from './vocabulary.ts';

export interface Row {
  name: string;
  value: string;
  line: Line;
  /** The column where the value starts. */
  from: number;
}

export interface Entry {
  /** As in DL-023. */
  id: string;
  /** Undefined for an id such as DL-UI-3. */
  number: number | undefined;
  /** Without `[OBSOLETE]`. */
  title: string;
  obsolete: boolean;
  /** Its heading is one that `dls` does not see. */
  offFormat: boolean;
  heading: Line;
  /** Below the heading. */
  lines: Line[];
  rows: Map<string, Row>;
  /** Rows whose field an earlier row already gave. */
  repeats: Row[];
  /** The ids that it says it supersedes. */
  supersedes: { id: string; line: number }[];
}

export interface DebugLog extends LogFile, Scan {
  entries: Entry[];
  /** Field rows under no entry's heading. */
  strays: Row[];
}

const HEADING = /^###\s+DL-(\d{3,})\s*[—–-](?:\s+|$|(?<=[—–])|(?<=\s-))/;
const LOOSE_HEADING =
  /^\s*(?:#{1,6}(?:[^a-z#]|obsolete){0,24}?|\*\*\[?)DL[-‑– ]?((?:[A-Z]{1,12}-)?\d+)\b[\]*`]{0,3}[\s—–:.-]*/i;
const TABLE_ROW = /^\s*\|\s*\*\*([^*|]{1,80})\*\*\s*\|\s*/;
const BULLET_ROW = /^\s*(?:[-*]\s+)?\*\*([^*:]{1,80})(?::\*\*|\*\*:)\s*/;
const KNOWN = new Map<string, string>(
  [...FIELDS, 'Artifact'].flatMap((name) => [
    [name, name],
    [fold(name), name],
  ]),
);

export function parseDebugLog(file: LogFile, scan = scanLines(file.text)): DebugLog {
  const { lines, unclosed, conflict } = scan;
  const log: DebugLog = {
    path: file.path,
    text: file.text,
    lines,
    unclosed,
    conflict,
    entries: [],
    strays: [],
  };
  let entry: Entry | undefined;
  for (const line of scan.lines) {
    if (line.fenced || line.text === '') {
      entry?.lines.push(line);
      continue;
    }
    const row = readRow(line, TABLE_ROW);
    const opened = row || line.text.startsWith('|') ? undefined : readHeading(line, entry);
    if (opened) log.entries.push(opened);
    if (opened || (!row && endsEntry(line, entry))) entry = opened;
    else if (entry) addLine(entry, line, row);
    else addStray(log, row, line);
  }
  return log;
}

export function fieldOf(entry: Entry, name: FieldName): string {
  return entry.rows.get(name)?.value ?? '';
}

export function formatId(number: number): string {
  return `DL-${pad(number, 3)}`;
}

/** `DL-7`, `dl-007` and `7` as DL-007. */
export function normaliseId(text: string): string {
  const digits = /^(?:DL-?)?(\d+)$/i.exec(text.trim())?.[1];
  return digits ? formatId(Number(digits)) : text.trim().toUpperCase();
}

/** The number for a new entry. Numbers under off-format headings count as taken. */
export function nextNumber(log: DebugLog): number {
  return log.entries.reduce((highest, entry) => Math.max(highest, entry.number ?? 0), 0) + 1;
}

export function lastLine(entry: Entry): Line {
  return entry.lines.at(-1) ?? entry.heading;
}

/** An entry that has only its heading, for the rules that run across entries. */
export function entryOfHeading(text: string): Entry | undefined {
  return readHeading({ number: 0, start: 0, next: 0, text, fenced: false, comment: undefined }, undefined);
}

function readHeading(line: Line, current: Entry | undefined): Entry | undefined {
  const strict = HEADING.exec(line.text);
  const match = strict ?? LOOSE_HEADING.exec(line.text);
  if (!match) return undefined;
  const name = match[1] ?? '';
  const number = /^\d+$/.test(name) ? Number(name) : undefined;
  const id = number === undefined ? `DL-${name.toUpperCase()}` : formatId(number);
  // A subheading or a bold lead-in may name an entry without opening one.
  if (!strict && current && !current.offFormat && !/^\s*#{1,3}(?!#)/.test(line.text)) return undefined;
  if (!strict && line.text.trimStart().startsWith('*') && !line.text.endsWith('**')) return undefined;
  const rest = line.text.slice(match[0].length).trim();
  const title = rest.replace(/^\\?\[OBSOLETE\\?\]\s*/i, '');
  return {
    id,
    number,
    title: readCell(title),
    obsolete: title !== rest || (!strict && /obsolete/i.test(match[0])),
    offFormat: !strict,
    heading: line,
    lines: [],
    rows: new Map(),
    repeats: [],
    supersedes: [],
  };
}

function addStray(log: DebugLog, tableRow: Row | undefined, line: Line): void {
  const row = tableRow ?? readRow(line, BULLET_ROW);
  // A preamble may well have a bullet such as "**Tags:** …", but hardly a symptom.
  if (row && (tableRow ? KNOWN.has(row.name) : row.name === 'Symptom')) log.strays.push(row);
}

function endsEntry(line: Line, entry: Entry | undefined): boolean {
  return entry !== undefined && /^##\s/.test(line.text);
}

function addLine(entry: Entry, line: Line, tableRow: Row | undefined): void {
  entry.lines.push(line);
  const row = tableRow ?? (entry.offFormat ? readRow(line, BULLET_ROW) : undefined);
  if (row && entry.rows.has(row.name)) entry.repeats.push(row);
  else if (row) entry.rows.set(row.name, row);
  if (!line.text.includes('DL-')) return;
  for (const [, digits] of line.text.matchAll(/\bSupersedes\s+DL-(\d{3,})/gi)) {
    const id = formatId(Number(digits));
    if (!entry.supersedes.some((claim) => claim.id === id)) entry.supersedes.push({ id, line: line.number });
  }
}

function readRow(line: Line, shape: RegExp): Row | undefined {
  const { text } = line;
  const match = shape.exec(text);
  if (!match) return undefined;
  const label = match[1] ?? '';
  const from = match[0].length;
  // The value runs to the row's last pipe, so a bare one inside it loses nothing.
  const closed = shape === TABLE_ROW && text.endsWith('|') && !text.endsWith('\\|');
  const value = readCell(text.slice(from, closed ? -1 : undefined).trimEnd());
  return { name: KNOWN.get(label) ?? KNOWN.get(fold(label)) ?? label.trim(), value, line, from };
}
