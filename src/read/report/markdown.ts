// The brief as Markdown for a pull request. Every text from a log or a commit goes through `text`.

import { escapeLine, wrapInBackticks } from '../../core/markdown/inline.ts';
import { reasonInMessage } from '../../core/message-reason.ts';
import type { LogRecord } from '../../core/record.ts';
import type { Judged } from '../../gate/verdict.ts';
import type { Commit } from '../../git/commits.ts';
import { shortSha } from '../../git/commits.ts';
import { groupBy } from '../../system/collections.ts';
import { render } from '../../system/terminal/output.ts';
import { oneLine, plural, truncate } from '../../system/text.ts';
import { headline } from '../found.ts';
import type { Lesson } from '../lessons.ts';
import { describeLink } from '../lessons.ts';
import type { Brief } from './brief.ts';
import type { RecordWithCommits } from './explained.ts';

// GitHub refuses a job summary of over 1 MiB, and a pull request's text is shorter still.
const MAX_ITEMS = 50;
const MAX_LENGTH = 1200;
const MAX_COMMITS = 8;

export function briefMarkdown(brief: Brief): string {
  const { since, verdict, reasons, fixes, lessons, waivers, missing } = brief;
  const blocks = [
    `## ${since ? `What changed since ${since}, and why` : 'Why these changes were made'}`,
    summary(brief),
    ...section(
      'What blocks the push',
      since ? [] : verdict.problems,
      ({ file, line, message }) => `- ${code(`${file}:${line}`)}: ${text(message)}`,
    ),
    ...section('Earlier lessons to check', lessons, lessonItem),
    ...section('Reasons', reasons, reasonItem),
    ...section('Fixes', fixes, fixItem),
    ...section('Waivers', waivers, ({ reason, commits }) => item(text(reason), commitLines(commits))),
    ...section('Commits with no record', missing, missingItem),
  ];
  return blocks.join('\n\n');
}

function summary({ commits }: Brief): string {
  if (commits.length === 0) return 'There are no commits to report on.';
  const words = { covered: 'recorded', waived: 'waived', exempt: 'exempt', missing: 'with no record' };
  const byState = groupBy(commits, ({ state }): string => state);
  const counts = Object.entries(words)
    .filter(([state]) => byState.has(state))
    .map(([state, word]) => `${byState.get(state)?.length} ${word}`);
  return `${plural(commits.length, 'commit')}: ${counts.join(', ')}.`;
}

function section<T>(title: string, items: readonly T[], write: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const more =
    items.length > MAX_ITEMS ? [`- … and ${items.length - MAX_ITEMS} more. \`--json\` has them all.`] : [];
  return [`### ${title}`, [...items.slice(0, MAX_ITEMS).map(write), ...more].join('\n')];
}

function lessonItem(lesson: Lesson): string {
  const { record, stale } = lesson;
  return item(title(record), [
    `${text(describeLink(lesson))}.`,
    ...field('Rule', record.lessons),
    ...field('May be stale', stale),
  ]);
}

function reasonItem({ record, commits }: RecordWithCommits): string {
  // A title is often only the start of the reason.
  const repeats = oneLine(record.reason) === oneLine(record.title);
  return item(title(record), [
    ...field('Why', repeats ? '' : record.reason),
    ...field('Lessons', record.lessons),
    ...commitLines(commits),
  ]);
}

function fixItem({ record, commits }: RecordWithCommits): string {
  return item(title(record), [
    ...field('Cause', record.reason),
    ...field('Rule', record.lessons),
    ...commitLines(commits),
  ]);
}

function missingItem({ commit, reason }: Judged): string {
  return item(`${commitLine(commit)} (${reason})`, field('Its message says', reasonInMessage(commit)));
}

function title(record: LogRecord): string {
  // Closing marks count as such only after a letter, or before a space: https://spec.commonmark.org/0.31.2/#emphasis-and-strong-emphasis
  return `**${text(headline(record).replaceAll('**', '') || record.date || record.log).replace(/\*$/, '\\*')}** (${code(record.path)})`;
}

function item(lead: string, details: readonly string[]): string {
  return [`- ${lead}`, ...details.map((detail) => `  - ${detail}`)].join('\n');
}

function field(label: string, value: string | undefined): string[] {
  return value ? [`${label}: ${text(value.replace('**Why:**', 'Why:'))}`] : [];
}

function commitLines(commits: readonly Commit[]): string[] {
  const more =
    commits.length > MAX_COMMITS ? [`… and ${plural(commits.length - MAX_COMMITS, 'more commit')}`] : [];
  return [...commits.slice(0, MAX_COMMITS).map(commitLine), ...more];
}

/** A forge turns a bare SHA into a link. */
function commitLine({ sha, subject }: Commit): string {
  return `${shortSha(sha)} ${text(subject)}`;
}

function text(typed: string): string {
  return escapeLine(plainLine(truncate(typed, MAX_LENGTH)));
}

function code(typed: string): string {
  return wrapInBackticks(plainLine(typed));
}

function plainLine(typed: string): string {
  return oneLine(render(typed, false));
}
