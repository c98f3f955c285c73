import type { LogFile } from '../../core/format.ts';
import { readCell } from '../../core/markdown/cells.ts';
import { type Line, type Scan, scanLines } from '../../core/markdown/lines.ts';
import { unescapeProse } from '../../core/markdown/prose.ts';
import { must } from '../../system/collections.ts';
import { fold, quoted } from '../../system/text.ts';
import { pad } from '../../system/time.ts';
import { isPending, isPendingPath, toPendingId } from './pending/names.ts';
import { FIELDS, type FieldName } from './vocabulary.ts';

export interface Row {
  name: string;
  value: string;
  line: Line;
  /** The column where the value starts. */
  from: number;
}

export interface Entry {
  /** As in DL-023, or `pending/<name>` for an entry that has no number yet. */
  id: string;
  /** Undefined for an id such as DL-UI-3. */
  number: number | undefined;
  /** Without `[OBSOLETE]`. */
  title: string;
  obsolete: boolean;
  /** Its heading is malformed, so that the format's own tool, `dls`, does not see the entry. */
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
  rowsWithoutEntry: Row[];
}

const HEADING = /^###\s+DL-(\d{3,})\s*[—–-](?:\s+|$|(?<=[—–])|(?<=\s-))/;
/** Whatever stands for the missing number may be left out, too. */
export const PENDING_HEADING = /^###\s+(DL-(?:[A-Z]+|\?+)(?:\s*[—–]|\s+-)\s*)?/i;
const LOOSE_HEADING =
  /^\s*(?:#{1,6}(?:[^a-z#]|obsolete){0,24}?|\*\*\[?)DL[-‑– ]?((?:[A-Z]{1,12}-)?\d+)\b[\]*`]{0,3}[\s—–:.-]*/i;
const TABLE_ROW = /^\s*\|\s*\*\*([^*|]{1,80})\*\*\s*\|\s*/;
const BULLET_ROW = /^\s*(?:[-*]\s+)?\*\*([^*:]{1,80})(?::\*\*|\*\*:)\s*/;
const FIELD_BY_LOWER_CASE = new Map([...FIELDS, 'Artifact'].map((name) => [fold(name), name]));
export const KNOWN_FIELDS = new Set(FIELD_BY_LOWER_CASE.values());

export function parseDebugLog({ path, text }: LogFile, scan = scanLines(text)): DebugLog {
  const log: DebugLog = { path, text, ...scan, entries: [], rowsWithoutEntry: [] };
  const pendingId = isPendingPath(path) ? toPendingId(path) : undefined;
  let entry: Entry | undefined;
  for (const line of scan.lines) {
    if (line.fenced || line.text === '') {
      entry?.lines.push(line);
      continue;
    }
    const row = readRow(line, TABLE_ROW);
    const newEntry =
      row || line.text.startsWith('|')
        ? undefined
        : pendingId
          ? readPendingHeading(line, entry, pendingId)
          : readHeading(line, entry);
    if (newEntry) {
      log.entries.push(newEntry);
      entry = newEntry;
    } else if (!row && /^##\s/.test(line.text)) entry = undefined;
    else if (entry) addLine(entry, line, row);
    else if (row && KNOWN_FIELDS.has(row.name)) log.rowsWithoutEntry.push(row);
    else if (!row) {
      // A preamble may well have a bullet such as "**Tags:** …", but hardly a symptom.
      const bullet = readRow(line, BULLET_ROW);
      if (bullet?.name === 'Symptom') log.rowsWithoutEntry.push(bullet);
    }
  }
  return log;
}

/** The ids in each "Supersedes DL-NNN" of a text. */
export function findSupersededIds(text: string): string[] {
  if (!text.includes('DL-')) return [];
  return [...text.matchAll(/\bSupersedes\s+DL-(\d{3,})/gi)].map(([, digits]) => formatId(Number(digits)));
}

/** The ids that any of these entries says it supersedes. */
export function idsSupersededBy(entries: readonly Entry[]): Set<string> {
  return new Set(entries.flatMap(({ supersedes }) => supersedes.map(({ id }) => id)));
}

export function fieldOf(entry: Entry, name: FieldName): string {
  return entry.rows.get(name)?.value ?? '';
}

/** An entry's name in a sentence. */
export function entryName(entry: Entry): string {
  return isPending(entry) ? quoted(entry.title) : entry.id;
}

/** What stands before an entry's title in a list. */
export function listedId(entry: Entry): string {
  return isPending(entry) ? 'pending' : entry.id;
}

export function formatId(number: number): string {
  return `DL-${pad(number, 3)}`;
}

/** `DL-7`, `dl-007` and `7` as DL-007. */
export function normaliseId(text: string): string {
  const digits = /^(?:DL-?)?(\d+)$/i.exec(text.trim())?.[1];
  return digits ? formatId(Number(digits)) : (toPendingId(text.trim()) ?? text.trim().toUpperCase());
}

/** The number for a new entry. Numbers under off-format headings count as taken. */
export function nextNumber({ entries }: Pick<DebugLog, 'entries'>): number {
  return entries.reduce((highest, entry) => Math.max(highest, entry.number ?? 0), 0) + 1;
}

/** An entry that has only its heading, for the rules that run across entries. */
export function entryOfHeading(text: string): Entry | undefined {
  return readHeading({ number: 0, start: 0, next: 0, text, fenced: false, comment: undefined }, undefined);
}

function readHeading(line: Line, current: Entry | undefined): Entry | undefined {
  const strict = HEADING.exec(line.text);
  const match = strict ?? LOOSE_HEADING.exec(line.text);
  if (!match) return undefined;
  const name = must(match[1]);
  const number = /^\d+$/.test(name) ? Number(name) : undefined;
  const id = number === undefined ? `DL-${name.toUpperCase()}` : formatId(number);
  // A subheading or a bold lead-in may name an entry without opening one.
  if (!strict && current && !current.offFormat && !/^\s*#{1,3}(?!#)/.test(line.text)) return undefined;
  if (!strict && line.text.trimStart().startsWith('*') && !line.text.endsWith('**')) return undefined;
  const entry = startEntry(line, match[0], id, number);
  if (strict) return entry;
  return { ...entry, offFormat: true, obsolete: entry.obsolete || /obsolete/i.test(match[0]) };
}

function readPendingHeading(line: Line, current: Entry | undefined, id: string): Entry | undefined {
  const [lead, mark] = PENDING_HEADING.exec(line.text) ?? [];
  const numbered = mark ? undefined : readHeading(line, current);
  if (numbered) return { ...numbered, id };
  // Below the entry's heading, one with no mark is a subheading.
  return lead && (mark || !current) ? startEntry(line, lead, id, undefined) : undefined;
}

/** `lead` is what the heading has before its title. */
function startEntry(line: Line, lead: string, id: string, number: number | undefined): Entry {
  const rest = line.text.slice(lead.length).trim();
  const title = rest.replace(/^\\?\[OBSOLETE\\?\]\s*/i, '');
  return {
    id,
    number,
    title: readTitle(title),
    obsolete: title !== rest,
    offFormat: false,
    heading: line,
    lines: [],
    rows: new Map(),
    repeats: [],
    supersedes: [],
  };
}

/** Earlier versions wrote a title as they write a cell. */
function readTitle(title: string): string {
  return /(?<!\\)(?:&lt;|&amp;|<br>)/.test(title.replace(/`[^`]*`/g, ''))
    ? readCell(title)
    : unescapeProse(title);
}

function addLine(entry: Entry, line: Line, tableRow: Row | undefined): void {
  entry.lines.push(line);
  const row = tableRow ?? (entry.offFormat ? readRow(line, BULLET_ROW) : undefined);
  if (row && entry.rows.has(row.name)) entry.repeats.push(row);
  else if (row) entry.rows.set(row.name, row);
  for (const id of findSupersededIds(line.text)) {
    if (!entry.supersedes.some((claim) => claim.id === id)) entry.supersedes.push({ id, line: line.number });
  }
}

function readRow(line: Line, shape: RegExp): Row | undefined {
  const { text } = line;
  const match = shape.exec(text);
  if (!match) return undefined;
  const label = must(match[1]);
  const from = match[0].length;
  // The value runs to the row's last pipe, so a bare one inside it loses nothing.
  const closed = shape === TABLE_ROW && text.endsWith('|') && !text.endsWith('\\|');
  const value = readCell(text.slice(from, closed ? -1 : undefined).trimEnd());
  const name = KNOWN_FIELDS.has(label) ? label : FIELD_BY_LOWER_CASE.get(fold(label));
  return { name: name ?? label.trim(), value, line, from };
}
