import type { Report } from '../../core/lint/problems.ts';
import { findSentinel } from '../../core/markdown/prose.ts';
import { nearest, oneLine, quoted } from '../../system/text.ts';
import { isDate } from '../../system/time.ts';
import { categoryOf, iterationsOf, plainField, severitiesOf, splitTags } from './fields.ts';
import { type Entry, formatId, type Row } from './parse.ts';
import { CATEGORIES, FIELDS, SEVERITIES, type Vocabulary } from './vocabulary.ts';

export const MIN_RULE_LENGTH = 40;
const SENTINEL_FIELDS = new Set([
  'Environment',
  'File(s)',
  'Symptom',
  'Root Cause Context',
  'Fix',
  'Prevention Rule',
]);
export const SHORT_FIELDS = ['Date', 'Tags', 'Severity', 'Root Cause Category', 'Iterations'];
const VERSION_1: Record<string, string> = { 'Root Cause': 'Root Cause Context', Track: 'Tags' };
const KNOWN_FIELDS = new Set<string>([...FIELDS, 'Artifact']);

export interface Rules {
  tracks: Set<string>;
  /** Set under `--strict`. */
  tags: Set<string> | undefined;
  vocabulary: Vocabulary;
  /** The short fields repeat from entry to entry, so the values that passed are not checked again. */
  passed: Map<string, Set<string>>;
}

export function rulesOf(vocabulary: Vocabulary, strict = false): Rules {
  const lower = (names: string[]) => new Set(names.map((name) => name.toLowerCase()));
  return {
    tracks: lower(vocabulary.tracks),
    tags: strict ? lower(vocabulary.tags) : undefined,
    vocabulary,
    passed: new Map(SHORT_FIELDS.map((name) => [name, new Set()])),
  };
}

/** The rules that one entry must meet by itself. */
export function checkEntry(entry: Entry, rules: Rules, reportError: Report, reportWarning: Report): void {
  const named =
    (report: Report): Report =>
    (line, rule, message) =>
      report(line, rule, `${entry.id}: ${message}`, { about: entry.title });
  const [error, warning] = [named(reportError), named(reportWarning)];
  const at = entry.heading.number;
  if (entry.offFormat) {
    const id = entry.number === undefined ? 'DL-NNN' : formatId(entry.number);
    error(
      at,
      'heading',
      `this heading is not an entry's. Write it as ${quoted(`### ${id} — ${entry.title}`)}, over a table of fields.`,
    );
    return;
  }
  if (entry.title === '') error(at, 'title', 'the title is empty. Name the bug after the dash.');
  checkPresence(entry, error);
  for (const row of entry.repeats) {
    error(
      row.line.number,
      'repeated-field',
      `${row.name} stands twice. Remove one row, or give the second entry its own heading.`,
    );
  }
  for (const row of entry.rows.values()) {
    const line = row.line.number;
    if (!KNOWN_FIELDS.has(row.name)) {
      const meant = VERSION_1[row.name] ?? nearest(row.name, [...KNOWN_FIELDS]);
      warning(
        line,
        'unknown-field',
        `${quoted(row.name)} is not a field of the format. The nearest is ${meant}.`,
      );
    } else if (!rules.passed.get(row.name)?.has(row.value)) {
      const fault = findFault(entry, row, rules);
      if (fault) error(line, ...fault);
      else rules.passed.get(row.name)?.add(row.value);
    }
    if (row.value.includes('|') && /[^\\]\|./.test(row.line.text.slice(row.from))) {
      warning(line, 'bare-pipe', `a bare | in ${row.name} splits the table's row. Write it as \\|.`);
    }
  }
}

/** What is wrong with a set of tags, as a rule's name and a message. */
export function findTagFault(tags: string[], rules: Rules): [string, string] | undefined {
  const isTrack = (tag: string) => rules.tracks.has(tag.toLowerCase());
  const tracks = new Set(tags.filter(isTrack).map((tag) => tag.toLowerCase()));
  const semantic = tags.filter((tag) => !isTrack(tag));
  if (tracks.size === 0) {
    return [
      'track-tag',
      `Tags has no track. Add one of ${rules.vocabulary.tracks.map((tag) => `#${tag}`).join(' ')}.`,
    ];
  }
  if (tracks.size > 2) return ['track-tag', `Tags has ${tracks.size} tracks. Keep one or two.`];
  if (semantic.length === 0)
    return ['semantic-tag', 'Tags has only a track. Add a subject, such as #Network or #Cache.'];
  const unknown = semantic.find((tag) => rules.tags && !rules.tags.has(tag.toLowerCase()));
  if (unknown === undefined) return undefined;
  const meant = nearest(unknown, rules.vocabulary.tags);
  return [
    'unknown-tag',
    `${quoted(`#${unknown}`)} is not a known tag. The nearest is #${meant}; debugLog.tags admits more.`,
  ];
}

export function findRuleFault(rule: string): [string, string] | undefined {
  if (rule.length < MIN_RULE_LENGTH * 2 && [...rule.normalize('NFC')].length < MIN_RULE_LENGTH) {
    return [
      'rule-length',
      `the Prevention Rule is under ${MIN_RULE_LENGTH} characters. Say what to do, and why.`,
    ];
  }
  return /[Ww]hy:/.test(rule)
    ? undefined
    : ['rule-why', 'the Prevention Rule gives no reason. Add **Why:** and one.'];
}

export function findUnlisted(field: string, values: string[], valid: readonly string[]): string | undefined {
  const wrong = values.find((value) => !valid.includes(value) && !valid.includes(oneLine(value)));
  return wrong === undefined
    ? undefined
    : `${quoted(wrong)} is not a ${field}. The nearest is ${nearest(wrong, valid)}.`;
}

function checkPresence(entry: Entry, error: Report): void {
  const missing = FIELDS.filter((name) => !entry.rows.has(name));
  const version1 = entry.rows.has('Root Cause') ? ' This is a version 1 entry.' : '';
  for (const name of missing) {
    error(
      entry.heading.number,
      'missing-field',
      `${name} is missing.${version1} Add the row: | **${name}** | … |`,
    );
  }
}

function findFault(entry: Entry, { name, value }: Row, rules: Rules): [string, string] | undefined {
  const fault = (rule: string, message: string | false | undefined): [string, string] | undefined =>
    message ? [rule, message] : undefined;
  if (value === '') return fault('empty-field', name !== 'Artifact' && `${name} is empty. Fill it in.`);
  if (SENTINEL_FIELDS.has(name) ? !entry.obsolete : value.startsWith('TODO:')) {
    const sentinel = findSentinel(value);
    if (sentinel)
      return ['placeholder', `${name} still holds ${sentinel.replace(':', '')}. Write the real text.`];
  }
  switch (name) {
    case 'Date':
      return fault(
        'date',
        !isDate(plainField(entry, name)) &&
          plainField(entry, name) !== 'YYYY-MM-DD' &&
          `${quoted(value)} is not a date. Use YYYY-MM-DD.`,
      );
    case 'Tags':
      return findTagFault(splitTags(value), rules);
    case 'Severity': {
      const values = severitiesOf(entry);
      return fault('severity', findUnlisted('severity', values.length > 0 ? values : [value], SEVERITIES));
    }
    case 'Root Cause Category':
      return fault('category', findUnlisted('category', [categoryOf(entry)], CATEGORIES));
    case 'Iterations':
      return fault(
        'iterations',
        iterationsOf(entry) === undefined && `Iterations is ${quoted(value)}. Begin it with a whole number.`,
      );
    case 'Prevention Rule':
      return entry.obsolete ? undefined : findRuleFault(value);
    default:
      return undefined;
  }
}
