import { insertAt, splice } from '../../core/markdown/edit.ts';
import type { Line } from '../../core/markdown/lines.ts';
import { isObject } from '../../system/collections.ts';
import { attempt } from '../../system/errors.ts';
import { isDate, isTime, localDate, localTime } from '../../system/time.ts';

export const MEMORY_ROOT = 'easy-memory';
export const INIT_LOG = `${MEMORY_ROOT}/init.log`;

export interface Fact {
  id: string;
  level: string;
  factual: boolean;
  content: string;
  /** A later version's ` [PATHS:…]`, kept as it is. */
  paths: string;
  /** YYYY-MM-DD:HH:MM, in local time. */
  time: string;
}

export interface MemoryLine {
  line: Line;
  /** Undefined if the line does not have the format's shape. */
  fact?: Fact;
}

const HEAD = /^\[ID:([^\]\s]+)\]\s\[REF:([^\]]*)\]\s\[FACT:(true|false)\](?:\s|$)/i;
const TAIL = /\[TIME:(\d{4}-\d\d-\d\d:\d\d:\d\d)\]$/;
/** Lowest first. */
export const LEVELS = ['low', 'medium', 'high', 'critical'];

export function dateOfFile(path: string): string | undefined {
  return /^easy-memory\/(\d{4}-\d\d-\d\d)\.log$/.exec(path)?.[1];
}

export function pathOfDay(now: Date): string {
  return `${MEMORY_ROOT}/${localDate(now)}.log`;
}

/** The lines that are not blank. These files are not Markdown, so nothing in them is a fence or a comment. */
export function parseLines(source: string): MemoryLine[] {
  const lines: MemoryLine[] = [];
  let number = 0;
  for (const { 0: whole, index: start } of source.matchAll(/[^\r\n]*(?:\r\n|\r|\n|$)/g)) {
    const text = whole.trimEnd();
    const line = {
      number: ++number,
      start,
      next: start + whole.length,
      text,
      fenced: false,
      comment: undefined,
    };
    if (text !== '') lines.push({ line, fact: parseFact(text) });
  }
  return lines;
}

export function hasFact(line: MemoryLine): line is Required<MemoryLine> {
  return line.fact !== undefined;
}

export function formatFact({ id, level, factual, content, paths, time }: Fact): string {
  return `[ID:${id}] [REF:${level}] [FACT:${factual}] ${content}${paths} [TIME:${time}]`;
}

/** Content in which nothing reads as one of the line's own fields. */
export function escapeContent(content: string): string {
  return content.trim().replace(/\[(?=(?:ID|REF|FACT|PATHS|TIME):)/g, '[\\');
}

export function unescapeContent(content: string): string {
  return content.replace(/\[\\(?=(?:ID|REF|FACT|PATHS|TIME):)/g, '[');
}

export function stampOf(now: Date): string {
  return `${localDate(now)}:${localTime(now)}`;
}

export function isLevel(level: string): boolean {
  return /^[A-Za-z0-9._-]+$/.test(level);
}

/** A level is a number or a name. A name that the format does not have counts as 0. */
export function scoreOf(level: string): number {
  return /^-?\d+$/.test(level) ? Number(level) : LEVELS.indexOf(level.toLowerCase()) + 1;
}

/** The files in a line's PATHS field, whose items are strings or objects with a path. */
export function filesOf({ paths }: Fact): string[] {
  const items = parsePaths(paths) ?? [];
  return items.map((item) => (isObject(item) ? item.path : item)).filter((path) => typeof path === 'string');
}

function parseFact(text: string): Fact | undefined {
  const [head, id = '', level = '', factual] = HEAD.exec(text) ?? [];
  const [tail, time = ''] = TAIL.exec(text.slice(-30)) ?? [];
  if (!head || !tail) return undefined;
  const middle = text.slice(head.length, -tail.length).trimEnd();
  const at = middle.replaceAll('\u00a0', ' ').lastIndexOf(' [PATHS:');
  const paths = at !== -1 && parsePaths(middle.slice(at)) ? middle.slice(at) : '';
  const content = middle.slice(0, middle.length - paths.length);
  return { id, level, factual: factual?.toLowerCase() === 'true', content, paths, time };
}

function parsePaths(field: string): unknown[] | undefined {
  const value: unknown = field.endsWith(']') && attempt(() => JSON.parse(field.slice(' [PATHS:'.length, -1)));
  return Array.isArray(value) ? value : undefined;
}

/** Adds a line to today's file, under a new ID. */
export function addFact(now: Date, given: Pick<Fact, 'level' | 'factual' | 'content'>) {
  const id = crypto.randomUUID().replaceAll('-', '');
  const line = formatFact({ ...given, id, paths: '', time: stampOf(now) });
  const apply = (text = '') => {
    const lineBreak = /[^\r\n]/.test(text.slice(-1)) ? '\n' : '';
    return splice(text, [insertAt(text.length, `${lineBreak}${line}\n`)]);
  };
  return { id, path: pathOfDay(now), apply };
}

/** New words for a line. What it cited stays cited, unless the new words cite by themselves. */
export function withCitationsOf(old: string, content: string): string {
  if (content.includes('commits=')) return content;
  return [content, ...(old.match(/\bcommits=[0-9a-f,]{7,}|<!-- loghooks [^<>]*-->/g) ?? [])].join(' ');
}

export function isStamp(stamp: string): boolean {
  return isDate(stamp.slice(0, 10)) && isTime(stamp.slice(11));
}
