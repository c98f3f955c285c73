import type { Command } from 'commander';
import { formatOf, type Project } from '../core/project.ts';
import { commitCells } from '../gate/waiting.ts';
import { headline } from '../read/found.ts';
import { askWhy, type Story, whyJson } from '../read/why.ts';
import type { ExitCode } from '../system/errors.ts';
import { columns, labelledLines, labelledProse, limit } from '../system/terminal/layout.ts';
import { print, printJson, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { plural } from '../system/text.ts';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from './define.ts';

const LABELS = { work: ['Why', 'Lessons'], fix: ['Cause', 'Rule'], waiver: ['Reason', ''] } as const;

interface WhyOptions extends JsonOption {
  limit: number;
}

export function defineWhy(program: Command): void {
  define(
    program,
    'why <target>',
    'the records behind a path, a path:line or a commit',
    'why src/api/pay.ts:42',
  )
    .option('--limit <count>', 'the most records to show, newest first; JSON has them all', wholeNumber, 10)
    .option(...JSON_FLAG)
    .action(act(why));
}

async function why(target: string, options: WhyOptions): Promise<ExitCode> {
  const answer = await withProgress('reading the history', () => askWhy(target));
  if (options.json) {
    printJson(whyJson(answer));
    return 0;
  }
  const { project, commits, stories, via } = answer;
  print(`${style.bold(target)}  ${style.dim(`${plural(stories.length, 'record')}, ${via}`)}`);
  for (const story of stories.slice(0, options.limit)) print('', ...storyLines(project, story));
  const hidden = stories.length - options.limit;
  if (hidden > 0)
    print('', style.dim(`${plural(hidden, 'older record')} not shown. Raise --limit to see more.`));
  const explained = new Set(stories.flatMap((story) => story.about));
  const unexplained = commits.filter((commit) => !explained.has(commit));
  if (unexplained.length > 0) {
    print('', `No record speaks of ${unexplained.length === 1 ? 'this commit' : 'these commits'}:`);
    print(...limit(columns(unexplained.map(commitCells)), 5));
  }
  if (commits.length === 0) print('It is not committed yet.');
  return 0;
}

function storyLines(project: Project, { record, about, reason }: Story): string[] {
  const [whyLabel, lessonLabel] = LABELS[formatOf(project, record.path)?.role ?? 'work'];
  const commitLines = limit(columns(about.map(commitCells), ''), 4);
  return [
    `${style.bold(headline(record))}  ${style.dim(record.date)}`,
    ...labelledProse({ [whyLabel]: record.reason, [lessonLabel]: record.lessons }, 12),
    ...labelledLines(about.length === 1 ? 'Commit' : 'Commits', commitLines),
    ...labelledLines('Record', [style.cyan(`${record.path}:${record.line}`), style.dim(reason)]),
  ];
}
