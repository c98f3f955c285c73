import type { LogFile } from '../../core/format.ts';
import { findShas } from '../../core/links/citations.ts';
import { findFingerprints } from '../../core/links/fingerprint-comment.ts';
import { locateRecord } from '../../core/markdown/document.ts';
import { readLabelledValues } from '../../core/markdown/labels.ts';
import { proseOf } from '../../core/markdown/lines.ts';
import { codeSpans, findSentinel } from '../../core/markdown/prose.ts';
import type { Citation, LogRecord } from '../../core/record.ts';
import { once } from '../../system/collections.ts';
import { fold, oneLine, splitLines } from '../../system/text.ts';
import { type Entry, fieldOf } from './parse.ts';
import { isPending } from './pending/names.ts';
import { DEBUG_LOG, type FieldName } from './vocabulary.ts';

const FIELD_LABEL = /^(?:date|file(?:s|\(s\))?|symptom|root cause|fix|prevention(?: rule)?|rule)$/;
const SHA = '`?[0-9a-f]{7,64}`?';
const SHAS = `${SHA}(?:(?:,\\s|,?\\sand\\s)${SHA}){0,200}`;
const COMMIT_LIST = new RegExp(`\\bcommits?:?\\s+(${SHAS})(?![\\w\`])`, 'gi');

/** A short field without the emphasis, backticks or trailing comment that people put around its value. */
export function plainField(entry: Entry, name: FieldName): string {
  const value = fieldOf(entry, name);
  if (!/[`*<]/.test(value)) return value;
  return value.replace(/<!--.*|[`*]/gs, '').trim();
}

export function categoryOf(entry: Entry): string {
  return plainField(entry, 'Root Cause Category');
}

/** Without their `#`. A version 1 entry has a Track instead. */
export function tagsOf(entry: Entry): string[] {
  return [...splitTags(fieldOf(entry, 'Tags')), ...(entry.rows.get('Track')?.value.match(/[\w-]+/g) ?? [])];
}

export function splitTags(text: string): string[] {
  return text.match(/(?<=#)[^\s#`,]+/g) ?? [];
}

export function severitiesOf(entry: Entry): string[] {
  return splitSeverities(plainField(entry, 'Severity'));
}

export function splitSeverities(text: string): string[] {
  return text
    .split(/[,/]/)
    .map((part) => part.trim())
    .filter(Boolean);
}

/**
 * The first of these fields that has a value, for a reader. It may be in the table, or beside or under a bold label or a
 * subheading. The checks and the citations go by the rows alone, so what is found here changes no verdict.
 */
function writtenField(entry: Entry, ...names: string[]): string | undefined {
  const labelled = once(() => readLabelledValues(entry.lines, (label) => FIELD_LABEL.test(label)));
  for (const name of names) {
    const row = entry.rows.get(name);
    const value = row?.line.text.trimStart().startsWith('|') ? row.value : labelled().get(fold(name));
    if (value) return value;
  }
  return undefined;
}

export function filesOf(entry: Entry): string[] {
  const value =
    writtenField(entry, 'File(s)', 'Files', 'File', 'Files changed', 'Files modified', 'Affected files') ??
    '';
  const items = splitLines(value).map((line) => line.replace(/^\s*[-*+]\s+/, ''));
  const paths = (value.includes('`') ? codeSpans(value) : items).flatMap((part) => part.split(/,\s+/));
  return paths
    .map((path) => path.trim())
    .filter((path) => path && !/^n\/a\b/i.test(path) && !findSentinel(path));
}

export function iterationsOf(entry: Entry): number | undefined {
  return parseIterations(plainField(entry, 'Iterations'));
}

/** The whole number that a text begins with, as in "3 (two were the same)". */
export function parseIterations(text: string): number | undefined {
  const digits = /^\d+(?!\d|[.,]\d)/.exec(text)?.[0];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether a value is still the hint that a stub was written with. */
export function isStubHint(value: string): boolean {
  return value.startsWith('TODO:');
}

/** The SHAs after "Commit" in the Fix. Any other SHA there is prose. */
export function citationsOf(entry: Entry): Citation[] {
  const row = entry.rows.get('Fix');
  if (!row) return [];
  const lists = [...row.line.text.matchAll(COMMIT_LIST)].map(({ 0: whole, 1: shas = '', index }) => {
    const end = index + whole.length;
    const opensSentence = /^(?:^|.*[.|!?)>]\s*)$/.test(row.line.text.slice(Math.max(0, index - 8), index));
    const endsCell = /^\.?\s*\|?$/.test(row.line.text.slice(end, end + 500));
    const found = findShas(row.line, end - shas.length, end, { list: `fix-${index}` });
    return { isOwn: opensSentence || endsCell, found };
  });
  // "Reverted commit `abc1234`. Commit `def5678`." cites the second only.
  const own = lists.filter((list) => list.isOwn);
  return (own.length > 0 ? own : lists).flatMap((list) => list.found);
}

export function incidentPath(id: string): string {
  return `.debug-log/incidents/${id}.md`;
}

/** The files that the Artifact row names. URLs are not checked. */
export function artifactLinks(entry: Entry): string[] {
  const row = entry.rows.get('Artifact');
  if (!row || /^(?:n\/a|none|[-—–]|)$/i.test(row.value)) return [];
  const linked = [...row.value.matchAll(/\]\(<?([^()<>\]]+)>?\)/g)].map(([, target = '']) =>
    target
      .replace(/\s"[^"]*"$/, '')
      .replace(/(?:%[0-9a-f]{2})+/gi, (code) => Buffer.from(code.replaceAll('%', ''), 'hex').toString()),
  );
  const targets = [linked, codeSpans(row.value), [row.value]].find((found) => found.length > 0) ?? [];
  return targets
    .map((target) => target.trim().replace(/#.*/, '').replace(/^\.\//, ''))
    .filter((target) => target !== '' && !/^[a-z][a-z0-9+.-]+:\/\//i.test(target));
}

export function toRecord(log: LogFile, entry: Entry): LogRecord {
  const firstOf = (...names: string[]) => writtenField(entry, ...names);
  const lessons = firstOf('Prevention Rule', 'Prevention', 'Rule', 'Lesson') ?? '';
  return {
    log: 'debugLog',
    ...locateRecord(log, entry),
    ...(!isPending(entry) && { id: entry.id }),
    title: entry.title,
    date: /^\d{4}-\d\d-\d\d/.exec(firstOf('Date') ?? '')?.[0] ?? '',
    reason: firstOf('Root Cause Context', 'Root Cause', 'Symptom') ?? proseOf(entry.lines),
    lessons,
    rule: isStubHint(lessons) ? undefined : splitRule(lessons).rule,
    isStarter: entry.number === 0,
    files: filesOf(entry).filter((path) => path !== DEBUG_LOG),
    obsolete: entry.obsolete,
    supersedes: entry.supersedes.map(({ id }) => id),
    citations: citationsOf(entry),
    fingerprints: findFingerprints(entry.lines),
  };
}

export function hasWhy(preventionRule: string): boolean {
  return /[Ww]hy:/.test(preventionRule);
}

/** A Prevention Rule as its instruction and its reason. One that has only a reason gives it as both. */
export function splitRule(text: string): { rule: string; why: string } {
  const mark = /\*{0,2}[Ww]hy:\*{0,2}/.exec(text);
  if (!mark) return { rule: oneLine(text), why: '' };
  const why = oneLine(text.slice(mark.index + mark[0].length));
  return { rule: oneLine(text.slice(0, mark.index)) || why, why };
}
