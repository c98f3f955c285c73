import starter from '../../../templates/DEBUG_LOG.md?raw';
import template from '../../../templates/debug-log-entry.md?raw';
import hints from '../../../templates/debug-log-stub.json';
import { writeCell } from '../../core/markdown/cells.ts';
import { lastNonBlankLine } from '../../core/markdown/document.ts';
import { appendBlock, insertAt, insertBelow, refuseUnreadable, splice } from '../../core/markdown/edit.ts';
import { codeSpan, escapeTitle } from '../../core/markdown/prose.ts';
import { fill } from '../../system/text.ts';
import { localDate } from '../../system/time.ts';
import { type DebugLog, type Entry, formatId, parseDebugLog } from './parse.ts';
import { UNNUMBERED } from './pending/names.ts';
import { DEBUG_LOG, FIELDS, type FieldName } from './vocabulary.ts';

export type Values = Partial<Record<FieldName, string | undefined>>;

export interface NewEntry {
  /** Undefined for a pending entry. */
  number: number | undefined;
  title: string | undefined;
  /** A field with no value is written as a `TODO:`, which makes the entry a stub. */
  values: Values;
  /** Blocks below the table. */
  notes?: string[];
}

export const STUB_HINTS: Record<string, string | undefined> = hints;

export function newDebugLog(today: string): string {
  return fill(starter, { date: today });
}

/** DEBUG_LOG.md, or a new log if that file is absent or blank. */
export function parseOrStart(text: string | undefined, now?: Date): DebugLog {
  return parseDebugLog({ path: DEBUG_LOG, text: text?.trim() ? text : newDebugLog(localDate(now)) });
}

export function formatEntry({ number, title, values, notes = [] }: NewEntry): string {
  const rows = FIELDS.map((name) => formatRow(name, values[name] || STUB_HINTS[name] || ''));
  if (values.Artifact) rows.push(formatRow('Artifact', values.Artifact));
  const slots = {
    id: number === undefined ? UNNUMBERED : formatId(number),
    title: escapeTitle(title || hints.title),
    rows: rows.join('\n'),
  };
  return [fill(template, slots).trimEnd(), ...notes].join('\n\n');
}

export function formatRow(name: string, value: string): string {
  return `| **${name}** | ${writeCell(value)} |`;
}

export function withHashes(tags: readonly string[]): string {
  return tags.map((tag) => `#${tag}`).join(' ');
}

export function formatTags(tags: readonly string[]): string {
  return tags.length > 0 ? `\`${withHashes(tags)}\`` : '';
}

export function formatFiles(files: readonly string[]): string {
  return files.map(codeSpan).join(', ');
}

/** Adds an entry after the last one, ahead of any section that closes the file. */
export function addEntry(log: DebugLog, entry: string): string {
  refuseUnreadable(log.path, log);
  const last = log.entries.at(-1);
  if (!last) return appendBlock(log.text, entry);
  const end = lastNonBlankLine(log.text, last);
  const hasTextBelow = /^[^\r\n]/.test(log.text.slice(end.next, end.next + 1));
  return splice(log.text, [insertBelow(log.text, end, `\n${entry}${hasTextBelow ? '\n' : ''}`)]);
}

/** The one edit that an entry may have: `[OBSOLETE] ` before its title. */
export function markObsolete({ text }: DebugLog, { heading }: Entry): string {
  const start =
    heading.start + (/^###\s+DL-\d+\s*[—–-]\s*/.exec(heading.text)?.[0].length ?? heading.text.length);
  return splice(text, [insertAt(start, '[OBSOLETE] ')]);
}
