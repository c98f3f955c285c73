import template from '../../../templates/devlog-entry.md?raw';
import type { CitedCommit, Facts } from '../../core/facts.ts';
import { commitsToCite } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { citedShas, sameSha, yamlSha } from '../../core/links/citations.ts';
import { findFingerprints, formAt, formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { findFreePath, lastNonBlankLine } from '../../core/markdown/document.ts';
import {
  appendBlock,
  cannotWrite,
  insertAt,
  insertBelow,
  refuseUnreadable,
  type Splice,
  splice,
} from '../../core/markdown/edit.ts';
import { extendList, yamlCommitList, yamlList, yamlText } from '../../core/markdown/frontmatter.ts';
import { keptApart } from '../../core/markdown/layout.ts';
import { headingOf } from '../../core/markdown/lines.ts';
import {
  codeSpan,
  escapeInline,
  escapeProse,
  isPlaceholder,
  pageCodeSpan,
} from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { listOf } from '../../core/questions.ts';
import type { LogRecord } from '../../core/record.ts';
import { isDefined, unique } from '../../system/collections.ts';
import { capitalise, fill, oneLine, plural, slugify } from '../../system/text.ts';
import { TYPES } from './check.ts';
import {
  DEVLOG_ROOT,
  type Entry,
  findSection,
  parseEntry,
  SECTIONS,
  type SectionName,
  shasOnCommitsLine,
  toRecord,
} from './parse.ts';

export const TYPE_ALIASES: Record<string, string> = {
  perf: 'refactor',
  build: 'chore',
  ci: 'chore',
  style: 'chore',
};
const MAX_FILES = 100;
const MAX_GROUP_FILES = 8;

export function composeEntry({ facts, answers, read }: Draft, root = DEVLOG_ROOT): LogEdit {
  const [first] = facts.commits;
  const title = oneLine(answers.title ?? facts.title);
  const scopes = answers.scope ? unique(listOf(answers, 'scope')) : facts.scopes;
  const type = entryType(answers.type, facts.type);
  const links = { pr: answers.pr ?? facts.pr, issue: answers.issue ?? facts.issue };
  const linkLines = Object.entries(links).map(([key, value]) => value && `${key}: ${value}\n`);
  const cited = commitsToCite(facts);
  const shas = cited.map((commit) => codeSpan(commit.short)).join(', ');
  const text = fill(template, {
    date: first.authorDate,
    scopes: yamlList('scope', scopes.map(yamlText)),
    type: yamlText(type),
    commitList: yamlCommitList(cited.map((commit) => commit.short)),
    links: linkLines.join(''),
    heading: escapeInline(`${capitalise(scopes[0] ?? '')} - ${title}`),
    commits: shas && `**Commits:** ${shas}\n`,
    context: describeContext(facts, links.issue),
    fingerprints: shas && `${formatFingerprints(cited, 'definition')}\n\n`,
    sections: sectionBodies(facts.commits, answers, 1, [])
      .filter(([, body]) => body !== '')
      .map(([name, body]) => `## ${name}\n\n${body}`)
      .join('\n\n'),
  });
  const folder = contextFolder(facts.branch, links);
  const time = first.authorDate.slice(0, 19).replace(/[T:]/g, '-');
  const stem = `${root}/${folder}/${time}-${slugify(title) || `${slugify(type)}-${first.short}`}`;
  return { path: findFreePath(stem, read), title, apply: () => text };
}

/** What these commits and answers add to each section. */
function sectionBodies(
  commits: readonly CitedCommit[],
  answers: Answers,
  firstGroup: number,
  listedFiles: readonly string[],
): [SectionName, string][] {
  const given = listOf(answers, 'change').map((change) => ({ heading: escapeInline(change), body: '' }));
  const groups = given.length > 0 ? given : commits.map(changeGroup);
  const changes = groups.map(
    ({ heading, body }, index) => `### ${firstGroup + index}. ${heading}${body && `\n\n${body}`}`,
  );
  const details = [answers.details, answers.next && `Next: ${answers.next}`].filter(Boolean);
  const files = unique(commits.flatMap(({ files }) => files)).filter((file) => !listedFiles.includes(file));
  return [
    ['Motivation', escapeProse(answers.motivation ?? '')],
    ['Changes Made', changes.join('\n\n')],
    ['Key Technical Details', escapeProse(details.join('\n\n'))],
    ['Lessons Learned', escapeProse(answers.lessons ?? '')],
    ['Files Changed', fileList(files, MAX_FILES)],
  ];
}

function changeGroup({ summary, files }: CitedCommit): { heading: string; body: string } {
  // A subject such as "remove TODO: markers" is a fact, and must not read as an unfinished entry.
  const heading = isPlaceholder(summary) ? codeSpan(summary || '(no subject)') : capitalise(summary);
  return { heading: escapeInline(heading), body: fileList(files, MAX_GROUP_FILES) };
}

function fileList(files: readonly string[], most: number): string {
  const items = files.slice(0, most).map(pageCodeSpan);
  if (files.length > most) items.push(`and ${plural(files.length - most, 'more file')}`);
  return items.map((item) => `- ${item}`).join('\n');
}

/** A type that the author chose is kept, so that a wrong one is refused by name. */
function entryType(chosen: string | undefined, fromCommit = ''): string {
  const type = chosen ?? fromCommit;
  const mapped = TYPE_ALIASES[type] ?? type;
  return chosen !== undefined || TYPES.includes(mapped) ? mapped : 'chore';
}

function contextFolder(branch: string | undefined, { issue, pr }: Pick<Facts, 'issue' | 'pr'>): string {
  if (issue) return `issue-${issue}`;
  if (pr) return `pr-${pr}`;
  return slugify(branch ?? '', 80) || 'setup';
}

function describeContext({ branch }: Facts, issue: string | undefined): string {
  const where = branch ? `on the branch ${pageCodeSpan(branch)}` : 'on a detached HEAD';
  return issue ? `Work for issue #${issue}, ${where}.` : `Work ${where}.`;
}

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
    const cited = citedShas(record);
    const commits = facts.commits.filter((commit) => !cited.some((sha) => sameSha(sha, commit.sha)));
    const shorts = commits.map((commit) => commit.short);
    const groups =
      findSection(entry, 'Changes Made')?.lines.filter((line) => headingOf(line)?.level === 3) ?? [];
    let result = splice(text, [
      ...extendList(text, commitsField, shorts.map(yamlSha)),
      ...extendScopes(entry, listOf(answers, 'scope')),
      ...extendCommitsLine(entry, shorts),
    ]);
    if (commits.length > 0) result = addFingerprints(parseEntry({ path, text: result }), commits);
    for (const [name, body] of sectionBodies(commits, answers, groups.length + 1, record.files)) {
      if (body !== '') result = addToSection(parseEntry({ path, text: result }), name, body);
    }
    return result;
  };
  return { path, title: target.shortTitle, apply };
}

function extendScopes({ text, frontmatter }: Entry, scopes: string[]): Splice[] {
  const field = frontmatter?.fields.get('scope');
  const added = scopes.filter((scope) => !field?.values.some((value) => value.text === scope));
  return field ? extendList(text, field, added.map(yamlText)) : [];
}

function extendCommitsLine(entry: Entry, shorts: string[]): Splice[] {
  const end = shasOnCommitsLine(entry).at(-1)?.end;
  if (end === undefined) return [];
  return [insertAt(end, shorts.map((sha) => `, ${codeSpan(sha)}`).join(''))];
}

function addFingerprints({ text, lines, sections }: Entry, commits: CitedCommit[]): string {
  const last = findFingerprints(lines).at(-1)?.span;
  const comments = formatFingerprints(commits, last ? formAt(text, last.start) : 'definition');
  if (last) return splice(text, [insertAt(last.end, `\n${comments}`)]);
  if (sections[0]) return splice(text, [insertAt(sections[0].heading.start, `${comments}\n\n`)]);
  return appendBlock(text, comments);
}

function addToSection(entry: Entry, name: SectionName, body: string): string {
  const { text } = entry;
  const section = findSection(entry, name);
  if (!section) {
    const block = `## ${name}\n\n${body}`;
    const next = SECTIONS.slice(SECTIONS.indexOf(name))
      .map((later) => findSection(entry, later))
      .find(isDefined);
    return next ? splice(text, [insertAt(next.heading.start, `${block}\n\n`)]) : appendBlock(text, block);
  }
  const last = lastNonBlankLine(text, section);
  const continuesList = name === 'Files Changed' && last.text.startsWith('- ');
  return splice(text, [
    insertBelow(text, last, continuesList ? body : `\n${keptApart(text.slice(0, last.next), body)}`),
  ]);
}
