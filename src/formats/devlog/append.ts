import type { Draft, LogEdit } from '../../core/format.ts';
import { citedShas, sameSha, yamlSha } from '../../core/links/citations.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import {
  appendBlock,
  cannotWrite,
  insertBelow,
  refuseUnreadable,
  type Splice,
  splice,
} from '../../core/markdown/edit.ts';
import { extendList, yamlText } from '../../core/markdown/frontmatter.ts';
import { headingOf, lastFilled } from '../../core/markdown/lines.ts';
import { codeSpan } from '../../core/markdown/prose.ts';
import { listOf } from '../../core/questions.ts';
import type { LogRecord } from '../../core/record.ts';
import { sectionBodies } from './compose.ts';
import {
  type Entry,
  echoes,
  findSection,
  parseEntry,
  type SectionName,
  shortTitle,
  toRecord,
} from './parse.ts';

/** Adds commits and words to an entry, and changes nothing that it has. */
export function appendToEntry({ facts, answers }: Draft, target: LogRecord): LogEdit {
  const { path } = target;
  const apply = (text = target.text) => {
    const entry = parseEntry({ path, text });
    const record = toRecord(entry);
    const commitsField = entry.frontmatter?.fields.get('commits');
    refuseUnreadable(path, entry);
    if (!commitsField?.values.length)
      throw cannotWrite(path, entry.frontmatter?.error?.line ?? 1, 'the entry lists no commits');
    const commits = facts.commits.filter(
      (commit) => !citedShas(record).some((sha) => sameSha(sha, commit.sha)),
    );
    const shorts = commits.map((commit) => commit.short);
    const groups =
      findSection(entry, 'Changes Made')?.lines.filter((line) => headingOf(line)?.level === 3) ?? [];
    const extended = splice(text, [
      ...extendList(text, commitsField, shorts.map(yamlSha)),
      ...extendScopes(entry, listOf(answers, 'scope')),
      ...extendCommitsLine(entry, shorts),
      ...addFingerprints(entry, record, formatFingerprints(commits)),
    ]);
    return sectionBodies(commits, answers, groups.length + 1, record.files)
      .filter(([, body]) => body !== '')
      .reduce(
        (current, [name, body]) => addToSection(parseEntry({ path, text: current }), name, body),
        extended,
      );
  };
  return { path, title: shortTitle(target.title), apply };
}

function extendScopes({ text, frontmatter }: Entry, scopes: string[]): Splice[] {
  const field = frontmatter?.fields.get('scope');
  const added = scopes.filter((scope) => !field?.values.some((value) => value.text === scope));
  return field ? extendList(text, field, added.map(yamlText)) : [];
}

function extendCommitsLine(entry: Entry, shorts: string[]): Splice[] {
  const end = echoes(entry).at(-1)?.end;
  return end === undefined
    ? []
    : [{ start: end, end, text: shorts.map((sha) => `, ${codeSpan(sha)}`).join('') }];
}

function addFingerprints(entry: Entry, record: LogRecord, comments: string): Splice[] {
  const last = record.fingerprints.at(-1)?.span;
  if (comments === '') return [];
  if (last) return [{ start: last.end, end: last.end, text: `\n${comments}` }];
  const start = entry.sections[0]?.heading.start;
  return [
    start === undefined ? appendBlock(entry.text, comments) : { start, end: start, text: `${comments}\n\n` },
  ];
}

function addToSection(entry: Entry, name: SectionName, body: string): string {
  const { text } = entry;
  const section = findSection(entry, name);
  if (!section) return splice(text, [appendBlock(text, `## ${name}\n\n${body}`)]);
  const last = lastFilled(text, section.lines) ?? section.heading;
  const continuesList = name === 'Files Changed' && last.text.startsWith('- ');
  return splice(text, [insertBelow(text, last, continuesList ? body : `\n${body}`)]);
}
