import type { CommitFacts } from '../../core/facts.ts';
import type { LogFile } from '../../core/format.ts';
import { citedShas, isSha, sameSha } from '../../core/links/citations.ts';
import type { Problem } from '../../core/lint/problems.ts';
import { collect, quoting, type Report, reportUnreadable } from '../../core/lint/problems.ts';
import {
  checkFrontmatter,
  type Frontmatter,
  lineOfField,
  scalarOf,
} from '../../core/markdown/frontmatter.ts';
import { hasNoWords, isPlaceholder } from '../../core/markdown/prose.ts';
import type { LogRecord } from '../../core/record.ts';
import { fold, nearest } from '../../system/text.ts';
import { isDate } from '../../system/time.ts';
import { DEVLOG_ROOT, type Entry, findSection, sectionText, shasOnCommitsLine } from './parse.ts';

export const TYPES = ['feat', 'fix', 'refactor', 'chore', 'docs', 'test'];

const FILE_NAME =
  /^[^/].*\/(\d{4}-\d\d-\d\d)-(?:[01]\d|2[0-3])-[0-5]\d-[0-5]\d(?:-[\p{Ll}\p{Lo}\p{M}\d]+)+\.md$/u;
const EXAMPLES = { date: '2026-03-02T10:15:40+01:00', scope: '[api]', type: 'feat', commits: '[4be91c0]' };

export function checkEntry(
  entry: Entry,
  record: LogRecord,
  scopes: readonly string[],
  root = DEVLOG_ROOT,
): Problem[] {
  return collect(entry.path, (error, warning) => {
    const name = `${root}/<context>/YYYY-MM-DD-HH-MM-SS-<kebab-case>.md`;
    if (!hasGoodName(entry.path, root)) error(1, 'file-name', `The file must be named ${name}. Rename it.`);
    const { frontmatter } = entry;
    if (checkFrontmatter(frontmatter, Object.keys(EXAMPLES), error)) {
      checkFields(frontmatter, scopes, error);
      checkCommitsLine(entry, record, warning);
    }
    checkSections(entry, error);
    reportUnreadable(entry, error);
  });
}

export function checkAgainstCommits(
  entry: Entry,
  record: LogRecord,
  find: (sha: string) => CommitFacts | undefined,
): Problem[] {
  return collect(entry.path, (_, warning) => {
    const commits = citedShas(record).map(find);
    const first = commits[0]?.authorDate;
    const date = scalarOf(entry.frontmatter, 'date');
    if (first && date && Date.parse(date) !== Date.parse(first)) {
      const line = lineOfField(entry.frontmatter, 'date');
      warning(line, 'date-not-first-commit', `The date is not that of the first commit. Use ${first}.`);
    }
    const words = (text: string) =>
      fold(text.replace(/^\w+(?:\([^)]*\))?!?:/, '').replace(/[^\p{L}\p{N}]+/gu, ' '));
    if (commits.some((commit) => commit && words(commit.subject) === words(record.reason))) {
      const line = findSection(entry, 'Motivation')?.heading.number ?? 1;
      const message = 'The Motivation only repeats a commit subject. Say why the work was needed.';
      warning(line, 'motivation-repeats-subject', message);
    }
  });
}

/** A file claims the format by a name that begins with a date and a time, or by `commits` in its frontmatter. */
export function claimsFormat({ path, text }: LogFile): boolean {
  if (/\/\d{4}(?:-\d\d){5}-[^/]+$/.test(path)) return true;
  // The YAML is not parsed, since an entry whose frontmatter is broken must still be reported.
  const frontmatter = /^\s*---[ \t]*[\r\n](.*?)(?:[\r\n](?:---|\.\.\.)[ \t]*(?:[\r\n]|$)|$)/s.exec(text)?.[1];
  return /^(?:\{(?:.*,)? *)?["']?commits["']?[ \t]*:/m.test(frontmatter ?? '');
}

export function hasGoodName(path: string, root: string): boolean {
  return isDate(FILE_NAME.exec(path.slice(root.length + 1))?.[1] ?? '');
}

function checkFields(frontmatter: Frontmatter, scopes: readonly string[], error: Report): void {
  for (const [key, example] of Object.entries(EXAMPLES)) {
    const field = frontmatter.fields.get(key);
    const remedy = `Write it like this: ${key}: ${example}`;
    if (!field) error(1, 'missing-field', `The frontmatter has no ${key}. ${remedy}`, { field: key });
    else if (field.shape === 'other' || (field.shape !== 'scalar' && !example.startsWith('['))) {
      error(field.line, 'field-shape', `The ${key} field has the wrong form. ${remedy}`, { field: key });
    } else if (field.values.length === 0 && !(key === 'commits' && field.shape === 'flow'))
      error(field.line, 'empty-field', `The ${key} field is empty. ${remedy}`, { field: key });
  }
  const checkValues = (key: string, rule: string, isValid: (text: string) => boolean, fault: string) => {
    for (const { text, line } of frontmatter.fields.get(key)?.values ?? [])
      if (!isValid(text)) error(line, rule, quoting(text, fault));
  };
  const startsWithDate = (text: string) => isDate(text.slice(0, 10));
  checkValues('date', 'date', startsWithDate, `is not a date. Use the form ${EXAMPLES.date}.`);
  const isType = (text: string) => TYPES.includes(text);
  checkValues('type', 'type', isType, `is not a type. Use one of ${TYPES.join(', ')}.`);
  checkValues('commits', 'commit', isSha, 'is not a SHA. Cite commits by 7 or more hex digits.');
  for (const { text, line } of frontmatter.fields.get('scope')?.values ?? []) {
    if (scopes.length === 0 || scopes.includes(text)) continue;
    const fault = `is not in devlog.scopes. Use ${nearest(text, scopes)}, or add it to the config.`;
    error(line, 'scope', quoting(text, fault));
  }
}

function checkCommitsLine(entry: Entry, record: LogRecord, warning: Report): void {
  if (!entry.commitsLine) return;
  const cited = citedShas(record);
  const shown = shasOnCommitsLine(entry).map((citation) => citation.sha);
  const within = (some: string[], all: string[]) => {
    const starts = new Map(all.map((sha) => [sha.slice(0, 7), sha]));
    return some.every((sha) => sameSha(sha, starts.get(sha.slice(0, 7)) ?? '-'));
  };
  if (within(cited, shown) && within(shown, cited)) return;
  const message = 'The Commits line differs from the frontmatter. List the same commits in both.';
  warning(entry.commitsLine.number, 'commits-line', message);
}

function checkSections(entry: Entry, error: Report): void {
  for (const field of ['Motivation', 'Changes Made'] as const) {
    const line = findSection(entry, field)?.heading.number;
    const text = sectionText(entry, field);
    if (!line) error(1, 'missing-section', `There is no ## ${field} section. Add it.`, { field });
    else if (text === '') error(line, 'empty-section', `The ${field} section is empty. Write it.`, { field });
    else if (isPlaceholder(text) || hasTemplateHeading(text)) {
      const message = `The ${field} section contains placeholder text. Replace it with your own words.`;
      error(line, 'placeholder', message, { field });
    }
  }
}

/** Whether a numbered heading still holds a slot, as in `### 1. <Change group>`. */
function hasTemplateHeading(text: string): boolean {
  return text.split('\n').some((line) => /^### \d+\. [<[]\w+ \w/.test(line) && hasNoWords(line));
}
