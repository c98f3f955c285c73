import { posix } from 'node:path';
import type { LogEdit, LogFile } from '../../../core/format.ts';
import type { Problem } from '../../../core/lint/problems.ts';
import { isDefined } from '../../../system/collections.ts';
import { oneLine, splitLines, uniqueSlug } from '../../../system/text.ts';
import type { EntryKey } from './entry-key.ts';
import { GUARDS_FOLDER } from './folder.ts';
import type { Condition } from './match.ts';
import { KINDS, withoutSpace } from './match.ts';

/**
 * What one file says: a new guard, the end of earlier ones, or both. A file is never changed once it is written,
 * so two branches cannot conflict on it.
 */
export interface GuardChange {
  entry: EntryKey;
  condition: Condition | undefined;
  /** The names of the guards that it ends. */
  ends: string[];
  reason: string | undefined;
}

export interface GuardFile extends GuardChange {
  path: string;
}

export interface Guard extends GuardFile {
  condition: Condition;
}

const SINGLE_FIELDS = ['entry', 'key', ...KINDS, 'reason'];
const FIELDS = [...SINGLE_FIELDS, 'file', 'ends'];
// Spaces separate the hashes, since gitleaks takes one long word after "key:" for a secret. Older files have hyphens.
const KEY = /^[0-9a-f]{6}(?:[ -][0-9a-f]{6}){3}$/;

export function guardName(path: string): string {
  return posix.basename(path, '.md');
}

/** The guards that no file ends. */
export function standingGuards(files: readonly GuardFile[]): Guard[] {
  const ended = new Set(files.flatMap(({ ends }) => ends));
  return files.filter((file): file is Guard => !!file.condition && !ended.has(guardName(file.path)));
}

/** The same for two files that differ only in their names or layout. */
export function meaningOf({ entry, condition }: Pick<Guard, 'entry' | 'condition'>): string {
  const { kind, text, files } = condition;
  return JSON.stringify([entry.title, entry.hashes, kind, withoutSpace(text), files.toSorted()]);
}

/** `title` is for the log commit. */
export function newGuardFile(change: GuardChange, title: string): LogEdit {
  const name = uniqueSlug(change.entry.title);
  return { path: `${GUARDS_FOLDER}/${name}.md`, title, apply: () => formatGuardFile(change) };
}

/** The fields are in a code fence, where formatters leave them alone and Markdown gives them no meaning. */
export function formatGuardFile({ entry, condition, ends, reason }: GuardChange): string {
  const fields = [
    `entry: ${oneLine(entry.title)}`,
    `key: ${entry.hashes.join(' ')}`,
    condition && `${condition.kind}: ${oneLine(condition.text)}`,
    ...(condition?.files ?? []).map((path) => `file: ${path}`),
    ...ends.map((name) => `ends: ${name}`),
    reason && `reason: ${oneLine(reason)}`,
  ];
  const body = fields.filter(isDefined).join('\n');
  const fence = '`'.repeat(
    (body.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3),
  );
  return `# ${condition ? 'Guard' : 'Removal of a guard'}\n\n${fence}text\n${body}\n${fence}\n`;
}

/** What a file says, or its first fault. No message quotes the file, which may hold a secret. */
export function parseGuardFile({ path, text }: LogFile): GuardFile | Problem {
  const damaged = (index: number, fault: string): Problem => ({
    file: path,
    line: index + 1,
    rule: 'guard-damaged',
    severity: 'error',
    message: `${fault} Restore the file from git, or delete it if it was never pushed.`,
  });
  const lines = splitLines(text).map((line) => line.trim());
  const [start, end, extra] = [...lines.keys()].filter((index) => /^(?:```|~~~)/.test(lines[index] ?? ''));
  if (start === undefined || end === undefined || extra !== undefined)
    return damaged(extra ?? start ?? 0, 'A guard file has exactly one code fence, which holds its fields.');
  const values = new Map<string, string[]>();
  for (const [index, line] of lines.entries()) {
    if (index <= start || index >= end || line === '') continue;
    const [, name = '', value] = /^(\w+):\s*(\S.*)$/s.exec(line) ?? [];
    if (!value || !FIELDS.includes(name))
      return damaged(index, `This line must be "name: value", with one of the names ${FIELDS.join(', ')}.`);
    if (values.has(name) && SINGLE_FIELDS.includes(name)) return damaged(index, `"${name}" is given twice.`);
    if (name === 'file' && !isStorable(value))
      return damaged(index, '"file" must be a path from the root of the repository.');
    values.set(name, [...(values.get(name) ?? []), value]);
  }
  const one = (name: string) => values.get(name)?.[0];
  const [title, key, reason] = [one('entry'), one('key'), one('reason')];
  const [files, ends] = [values.get('file') ?? [], values.get('ends') ?? []];
  const [condition, second] = KINDS.flatMap((kind) =>
    (values.get(kind) ?? []).map((value) => ({ kind, text: value, files })),
  );
  if (!title || !key || !KEY.test(key)) return damaged(start, '"entry" or "key" is missing or malformed.');
  if (second) return damaged(start, 'A guard has "require" or "forbid", and not both.');
  if (!condition && (ends.length === 0 || files.length > 0))
    return damaged(start, '"require" or "forbid" is missing.');
  if (condition && files.length === 0) return damaged(start, '"file" is missing.');
  if (ends.length > 0 && !reason) return damaged(start, 'Ending a guard needs a "reason".');
  return { path, entry: { title, hashes: key.split(/[ -]/) }, condition, ends, reason };
}

export function parseGuardFiles(texts: readonly LogFile[]): { files: GuardFile[]; problems: Problem[] } {
  const parsed = texts.map(parseGuardFile);
  return {
    files: parsed.filter((each) => 'entry' in each),
    problems: parsed.filter((each) => 'rule' in each),
  };
}

/** A guard file holds a path on one trimmed line, and git refuses one that leaves the repository. */
export function isStorable(path: string): boolean {
  return path !== '' && path === path.trim() && !/[\r\n\0]|^\.?\/|(?:^|\/)\.\.(?:\/|$)/.test(path);
}
