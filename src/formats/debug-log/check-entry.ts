import type { CheckOptions } from '../../core/format.ts';
import type { Message, Report } from '../../core/lint/problems.ts';
import { quoting } from '../../core/lint/problems.ts';
import { findSentinel } from '../../core/markdown/prose.ts';
import { nearest, oneLine } from '../../system/text.ts';
import { isDate } from '../../system/time.ts';
import {
  artifactLinks,
  categoryOf,
  hasWhy,
  incidentPath,
  isStubHint,
  iterationsOf,
  plainField,
  severitiesOf,
  splitTags,
} from './fields.ts';
import { type Entry, formatId, KNOWN_FIELDS, type Row } from './parse.ts';
import { CATEGORIES, FIELDS, SEVERITIES, type Vocabulary } from './vocabulary.ts';

export const MIN_RULE_LENGTH = 40;
/** A `TODO:` anywhere in these is an error. In the others, only one at the start is. */
const PROSE_FIELDS = ['Environment', 'File(s)', 'Symptom', 'Root Cause Context', 'Fix', 'Prevention Rule'];
export const SHORT_FIELDS = ['Date', 'Tags', 'Severity', 'Root Cause Category', 'Iterations'];
const RENAMED_SINCE_VERSION_1: Record<string, string> = { 'Root Cause': 'Root Cause Context', Track: 'Tags' };

type HasFile = (path: string) => boolean;

/** What the checks of one run need to know. */
export interface Rules {
  tracks: Set<string>;
  /** Set under `--strict`. */
  tags: Set<string> | undefined;
  vocabulary: Vocabulary;
  hasFile: HasFile | undefined;
  /** The short fields repeat from entry to entry, so the values that passed are not checked again. */
  passed: Map<string, Set<string>>;
}

export function createRules(vocabulary: Vocabulary, { strict, hasFile }: CheckOptions = {}): Rules {
  const lower = (names: string[]) => new Set(names.map((name) => name.toLowerCase()));
  return {
    tracks: lower(vocabulary.tracks),
    tags: strict ? lower(vocabulary.tags) : undefined,
    vocabulary,
    hasFile,
    passed: new Map(SHORT_FIELDS.map((name) => [name, new Set()])),
  };
}

/** The name of a broken rule, and what to say. */
export type Fault = [rule: string, message: Message];

/** The rules that one entry must meet by itself. */
export function checkEntry(entry: Entry, rules: Rules, error: Report, warning: Report): void {
  const about = (field?: string) => ({ recordId: entry.id, about: entry.title, field });
  const headingLine = entry.heading.number;
  if (rules.hasFile) checkArtifacts(entry, rules.hasFile, error, warning);
  if (entry.offFormat) {
    const id = entry.number === undefined ? 'DL-NNN' : formatId(entry.number);
    const lead = 'this is not a valid entry heading. Write it as ';
    const message = quoting(`### ${id} — ${entry.title}`, 'over a table of fields.', lead);
    error(headingLine, 'heading', message, about());
    return;
  }
  if (entry.title === '')
    error(headingLine, 'title', 'the title is empty. Name the bug after the dash.', about());
  const version1 = entry.rows.has('Root Cause') ? ' This is a version 1 entry.' : '';
  for (const name of FIELDS.filter((each) => !entry.rows.has(each))) {
    const message = `${name} is missing.${version1} Add the row: | **${name}** | … |`;
    error(headingLine, 'missing-field', message, about(name));
  }
  for (const { name, line } of entry.repeats) {
    const message = quoting(name, 'appears twice. Remove one row, or give the second entry its own heading.');
    error(line.number, 'repeated-field', message, about());
  }
  for (const row of entry.rows.values()) {
    const { name, value, line } = row;
    if (!KNOWN_FIELDS.has(name)) {
      const meant = RENAMED_SINCE_VERSION_1[name] ?? nearest(name, [...KNOWN_FIELDS]);
      const message = quoting(name, `is not a field of the format. The nearest is ${meant}.`);
      warning(line.number, 'unknown-field', message, about());
    } else if (!rules.passed.get(name)?.has(value)) {
      const fault = findFault(entry, row, rules);
      if (fault) error(line.number, ...fault, about(name));
      else rules.passed.get(name)?.add(value);
    }
    if (value.includes('|') && /[^\\]\|./.test(line.text.slice(row.from)))
      warning(line.number, 'bare-pipe', "a bare | splits the table's row. Write it as \\|.", about(name));
  }
}

/** An Artifact must exist, unless it is the entry's own incident file. */
export function checkArtifacts(entry: Entry, hasFile: HasFile, error: Report, warning: Report) {
  const line = (entry.rows.get('Artifact')?.line ?? entry.heading).number;
  for (const target of artifactLinks(entry).filter((each) => !hasFile(each))) {
    const isOwn = target === incidentPath(entry.id);
    const remedy = isOwn ? 'Write that file.' : 'Add the file, or correct the path.';
    const message = quoting(target, `does not exist. ${remedy}`, 'the Artifact ');
    (isOwn ? warning : error)(line, 'dead-link', message, { recordId: entry.id, fileLevel: true });
  }
}

export function findTagFault(tags: string[], rules: Rules): Fault | undefined {
  const isTrack = (tag: string) => rules.tracks.has(tag.toLowerCase());
  const tracks = new Set(tags.filter(isTrack).map((tag) => tag.toLowerCase()));
  const semantic = tags.filter((tag) => !isTrack(tag));
  if (tracks.size === 0)
    return ['track-tag', `Tags has no track. Add one of #${rules.vocabulary.tracks.join(' #')}.`];
  if (tracks.size > 2) return ['track-tag', `Tags has ${tracks.size} tracks. Keep one or two.`];
  if (semantic.length === 0)
    return ['semantic-tag', 'Tags has only a track. Add a subject, such as #Network or #Cache.'];
  const unknown = semantic.find((tag) => rules.tags && !rules.tags.has(tag.toLowerCase()));
  if (unknown === undefined) return undefined;
  const remedy = `The nearest is #${nearest(unknown, rules.vocabulary.tags)}. To allow a new tag, add it to debugLog.tags.`;
  return ['unknown-tag', quoting(`#${unknown}`, `is not a known tag. ${remedy}`)];
}

export function isRuleTooShort(rule: string): boolean {
  // Counting characters is slow, and is needed only for a rule that is near the limit.
  return rule.length < MIN_RULE_LENGTH * 2 && [...rule.normalize('NFC')].length < MIN_RULE_LENGTH;
}

export function findRuleFault(rule: string): Fault | undefined {
  if (isRuleTooShort(rule)) {
    const message = `the Prevention Rule is under ${MIN_RULE_LENGTH} characters. Say what to do, and why.`;
    return ['rule-length', message];
  }
  if (!hasWhy(rule))
    return ['rule-why', 'the Prevention Rule gives no reason. Add **Why:** followed by the reason.'];
  return undefined;
}

export function findChoiceFault(field: string, values: string[], valid: string[]): Fault | undefined {
  const wrong = values.find((value) => !valid.includes(value) && !valid.includes(oneLine(value)));
  if (wrong === undefined) return undefined;
  return [field, quoting(wrong, `is not a ${field}. The nearest is ${nearest(wrong, valid)}.`)];
}

function findFault(entry: Entry, { name, value }: Row, rules: Rules): Fault | undefined {
  if (value === '' && name !== 'Artifact') return ['empty-field', `${name} is empty. Fill it in.`];
  if (PROSE_FIELDS.includes(name) ? !entry.obsolete : isStubHint(value)) {
    const sentinel = findSentinel(value);
    if (sentinel)
      return ['placeholder', `${name} still holds ${sentinel.replace(':', '')}. Write the real text.`];
  }
  if (name === 'Tags') return findTagFault(splitTags(value), rules);
  if (name === 'Root Cause Category') return findChoiceFault('category', [categoryOf(entry)], CATEGORIES);
  if (name === 'Prevention Rule' && !entry.obsolete) return findRuleFault(value);
  if (name === 'Severity') {
    const values = severitiesOf(entry);
    return findChoiceFault('severity', values.length > 0 ? values : [value], SEVERITIES);
  }
  if (name === 'Date' && !isDate(plainField(entry, name)) && plainField(entry, name) !== 'YYYY-MM-DD')
    return ['date', quoting(value, 'is not a date. Use YYYY-MM-DD.')];
  if (name === 'Iterations' && iterationsOf(entry) === undefined)
    return ['iterations', quoting(value, 'is not a count. Begin it with a whole number.', 'Iterations: ')];
  return undefined;
}
