import template from '../../../templates/devlog-entry.md?raw';
import type { CitedCommit, Facts } from '../../core/facts.ts';
import type { Draft, LogEdit } from '../../core/format.ts';
import { formatFingerprints } from '../../core/links/fingerprint-comment.ts';
import { yamlCommitList, yamlText } from '../../core/markdown/frontmatter.ts';
import { codeSpan, escapeInline, escapeProse, isPlaceholder } from '../../core/markdown/prose.ts';
import type { Answers } from '../../core/questions.ts';
import { listOf } from '../../core/questions.ts';
import { unique } from '../../system/collections.ts';
import { capitalise, fill, oneLine, plural, slugify } from '../../system/text.ts';
import { TYPES } from './check.ts';
import { DEVLOG_ROOT, type SectionName } from './parse.ts';

export const TYPE_ALIASES: Record<string, string> = {
  perf: 'refactor',
  build: 'chore',
  ci: 'chore',
  style: 'chore',
};
const MAX_FILES = 100;
const MAX_GROUP_FILES = 8;

export function composeEntry({ facts, answers, read }: Draft): LogEdit {
  const [first] = facts.commits;
  const title = oneLine(answers.title ?? facts.title);
  const scopes = answers.scope ? unique(listOf(answers, 'scope')) : facts.scopes;
  const type = entryType(answers.type ?? facts.type, answers.type !== undefined);
  const links = { pr: answers.pr ?? facts.pr, issue: answers.issue ?? facts.issue };
  const text = fill(template, {
    date: first.authorDate,
    scopes: scopes.map(yamlText).join(', '),
    type: yamlText(type),
    commitList: yamlCommitList(facts.commits.map((commit) => commit.short)),
    links: Object.entries(links)
      .map(([key, value]) => (value ? `${key}: ${value}\n` : ''))
      .join(''),
    heading: escapeInline(`${capitalise(scopes[0] ?? '')} - ${title}`),
    commits: facts.commits.map((commit) => codeSpan(commit.short)).join(', '),
    context: describeContext(facts, links.issue),
    fingerprints: formatFingerprints(facts.commits),
    sections: sectionBodies(facts.commits, answers, 1, [])
      .map(([name, body]) => `## ${name}${body && `\n\n${body}`}`)
      .join('\n\n'),
  });
  const folder = contextFolder(facts.branch, links);
  const time = first.authorDate.slice(0, 19).replace(/[T:]/g, '-');
  const stem = `${DEVLOG_ROOT}/${folder}/${time}-${slugify(title) || `${slugify(type)}-${first.short}`}`;
  let path = `${stem}.md`;
  for (let copy = 2; read(path) !== undefined; copy++) path = `${stem}-${copy}.md`;
  return { path, title, apply: () => text };
}

/** What these commits and answers add to each section. */
export function sectionBodies(
  commits: readonly CitedCommit[],
  answers: Answers,
  firstGroup: number,
  listedFiles: readonly string[],
): [SectionName, string][] {
  const given = listOf(answers, 'change').map((change) => ({ heading: escapeInline(change), body: '' }));
  const groups = given.length > 0 ? given : commits.map(changeGroup);
  const files = unique(commits.flatMap((commit) => commit.files)).filter(
    (file) => !listedFiles.includes(file),
  );
  return [
    ['Motivation', escapeProse(answers.motivation ?? '')],
    [
      'Changes Made',
      groups
        .map(({ heading, body }, index) => `### ${firstGroup + index}. ${heading}${body && `\n\n${body}`}`)
        .join('\n\n'),
    ],
    [
      'Key Technical Details',
      escapeProse([answers.details, answers.next && `Next: ${answers.next}`].filter(Boolean).join('\n\n')),
    ],
    ['Lessons Learned', escapeProse(answers.lessons ?? '')],
    ['Files Changed', fileList(files, MAX_FILES)],
  ];
}

function changeGroup(commit: CitedCommit): { heading: string; body: string } {
  // A subject such as "remove TODO: markers" is a fact, and must not read as an unfinished entry.
  const heading = isPlaceholder(commit.summary)
    ? codeSpan(commit.summary || '(no subject)')
    : capitalise(commit.summary);
  return { heading: escapeInline(heading), body: fileList(commit.files, MAX_GROUP_FILES) };
}

function fileList(files: readonly string[], most: number): string {
  const rest = files.length > most ? [`- and ${plural(files.length - most, 'more file')}`] : [];
  return [...files.slice(0, most).map((file) => `- ${codeSpan(file)}`), ...rest].join('\n');
}

/** A type that the author chose is kept, so that a wrong one is refused by name. */
function entryType(type: string | undefined, chosen: boolean): string {
  const mapped = TYPE_ALIASES[type ?? ''] ?? type ?? '';
  return chosen || TYPES.includes(mapped) ? mapped : 'chore';
}

function contextFolder(branch: string | undefined, { issue, pr }: Pick<Facts, 'issue' | 'pr'>): string {
  if (issue) return `issue-${issue}`;
  if (pr) return `pr-${pr}`;
  return slugify(branch ?? '', 80) || 'setup';
}

function describeContext({ branch }: Facts, issue: string | undefined): string {
  const where = branch ? `on the branch ${codeSpan(branch)}` : 'on a detached HEAD';
  return issue ? `Work for issue #${issue}, ${where}.` : `Work ${where}.`;
}
