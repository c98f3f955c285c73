import type { Command } from 'commander';
import { formatOf } from '../core/project.ts';
import { NOTES } from '../core/record.ts';
import type { Commit } from '../git/commits.ts';
import { authorDay, shortSha } from '../git/commits.ts';
import { isShallow } from '../git/repo.ts';
import { headline } from '../read/found.ts';
import { bodyOf } from '../read/messages.ts';
import type { Explanation } from '../read/why/explanations.ts';
import { type Answer, askWhy, describeChange, whyJson } from '../read/why/index.ts';
import { pasteQuote } from '../system/command.ts';
import type { ExitCode } from '../system/errors.ts';
import { labelledLines, labelledProse, wrap } from '../system/terminal/layout.ts';
import { print, printJson, proseWidth, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { fold, oneLine, plural } from '../system/text.ts';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from './define.ts';
import { staleLines } from './stale-lines.ts';

const LABELS = {
  work: ['Why', 'Lessons'],
  fix: ['Cause', 'Rule'],
  waiver: ['Reason', ''],
  notes: ['Notes', 'Lessons'],
} as const;
const COMMITS_PER_RECORD = 5;

interface WhyOptions extends JsonOption {
  limit: number;
}

export function defineWhy(program: Command): void {
  define(
    program,
    'why <target>',
    [
      'show the records that explain a file, a line or a commit',
      'The target is a path, a path:line or a commit. Commit messages are shown too.',
    ],
    'why src/api/pay.ts:42',
  )
    .option(
      '--limit <count>',
      'show at most this many records, and as many commits with no record; --json shows all',
      wholeNumber,
      10,
    )
    .option(...JSON_FLAG)
    .action(act(why));
}

async function why(target: string, options: WhyOptions): Promise<ExitCode> {
  const answer = await withProgress('reading the history', () => askWhy(target));
  if (options.json) {
    printJson(whyJson(answer));
    return 0;
  }
  print(...answerLines(target, answer, options.limit));
  return 0;
}

function answerLines(target: string, answer: Answer, most: number): string[] {
  const { project, commits, explanations, via, isEdited } = answer;
  const lines = [`${style.bold(target)}  ${style.dim(`${plural(explanations.length, 'record')}, ${via}`)}`];
  if (commits.length === 0) lines.push('It is not committed yet.');
  else if (isEdited)
    lines.push('It has changes that are not committed. This is the history of the committed text.');
  // If several records explain one commit, its body is shown under the first of them.
  const explained = new Set(explanations.flatMap(({ about }) => about));
  const shown = new Set<Commit>();
  const linesFor = (some: Explanation[]) => [
    ...some.slice(0, most).flatMap((explanation) => ['', ...explanationLines(answer, explanation, shown)]),
    ...hiddenLines(some.length - most, 'more record'),
  ];
  lines.push(...linesFor(explanations.filter(({ about }) => about.length > 0)));
  const others = commits.filter((commit) => !explained.has(commit));
  if (others.length > 0) {
    lines.push('', `No record explains ${others.length === 1 ? 'this commit' : 'these commits'}:`);
    for (const commit of others.slice(0, most))
      lines.push(
        ...commitLines(answer, commit, bodyOf(commit), proseWidth() - 2).map((line) => `  ${line}`.trimEnd()),
      );
    lines.push(...hiddenLines(others.length - most, 'more commit'));
  }
  lines.push(...linesFor(explanations.filter(({ about }) => about.length === 0)));
  if (isShallow(project.repo) && commits.some(({ parents }) => parents.length === 0))
    lines.push(
      '',
      'This clone is shallow, so older commits may be missing. Fetch them: git fetch --unshallow',
    );
  return lines;
}

function hiddenLines(count: number, what: string): string[] {
  return count > 0 ? ['', style.dim(`${plural(count, what)} not shown. Raise --limit to see more.`)] : [];
}

function explanationLines(
  answer: Answer,
  { record, about, reason, revision, stale }: Explanation,
  shown: Set<Commit>,
): string[] {
  const role = record.log === NOTES ? 'notes' : (formatOf(answer.project, record.path)?.role ?? 'work');
  const [whyLabel, lessonLabel] = LABELS[role];
  const commits = about.slice(0, COMMITS_PER_RECORD).flatMap((commit) => {
    // A record's reason is often taken from the commit's body.
    const isRepeated = shown.has(commit) || fold(record.reason).includes(fold(bodyOf(commit)));
    shown.add(commit);
    return commitLines(answer, commit, isRepeated ? '' : bodyOf(commit), proseWidth() - 11);
  });
  if (about.length > COMMITS_PER_RECORD)
    commits.push(style.dim(`… and ${about.length - COMMITS_PER_RECORD} more`));
  const place = revision ? `${record.path}, which is not on disk` : `${record.path}:${record.line}`;
  const reading = revision ? [`Read it: git show ${pasteQuote(`${revision}:${record.path}`)}`] : [];
  return [
    `${style.bold(headline(record))}  ${style.dim(record.date)}`.trimEnd(),
    ...labelledProse({ [whyLabel]: record.reason, [lessonLabel]: record.lessons }, 12),
    ...staleLines(stale),
    ...labelledLines(about.length === 1 ? 'Commit' : 'Commits', commits),
    ...labelledLines('Record', [style.cyan(place), style.dim(reason), ...reading]),
  ];
}

/** The subject is never cut or wrapped, so that it can be searched for and copied. */
function commitLines(
  { changes, pullRequests }: Answer,
  commit: Commit,
  body: string,
  width: number,
): string[] {
  const [change, number] = [changes.get(commit.sha), pullRequests.get(commit.sha)];
  const facts = [
    authorDay(commit),
    number !== undefined && !new RegExp(`[#!]${number}\\b`).test(commit.subject) && `pull request #${number}`,
    change && describeChange(change),
  ];
  const indent = ' '.repeat(9);
  return [
    `${style.yellow(shortSha(commit.sha))}  ${oneLine(commit.subject)}`,
    indent + style.dim(facts.filter(Boolean).join(', ')),
    // A body's own line breaks and indentation are kept. Only a line that is far too long is wrapped.
    ...(body ? body.split('\n') : []).flatMap((line) =>
      line.length > width + 20 ? wrap(line, width, indent) : (indent + line).trimEnd(),
    ),
  ];
}
