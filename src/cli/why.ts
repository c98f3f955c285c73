import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Command } from 'commander';
import { withLogsInUse } from '../core/detect.ts';
import { formatOf, openProject, type Project } from '../core/project.ts';
import { openRecords } from '../core/records/index.ts';
import { commitCells } from '../gate/waiting.ts';
import { type Commit, readEach } from '../git/commits.ts';
import { blameLines, lineHistory, pathHistory } from '../git/history.ts';
import { resolveCommits } from '../git/objects.ts';
import { foundJson, headline } from '../read/found.ts';
import { findStories, type Story } from '../read/why.ts';
import { command } from '../system/command.ts';
import { type ExitCode, UserError } from '../system/errors.ts';
import { exists, fromRoot, listFolder } from '../system/read-files.ts';
import { columns, labelledLines, labelledProse, limit } from '../system/terminal/layout.ts';
import { print, printJson, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { plural, quoted } from '../system/text.ts';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from './define.ts';

interface WhyOptions extends JsonOption {
  limit: number;
}

interface Answer {
  commits: Commit[];
  stories: Story[];
  /** How the commits were found. */
  via: string;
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
  const project = withLogsInUse(await openProject());
  const { commits, stories, via } = await withProgress('reading the history', () => ask(project, target));
  if (options.json) {
    printJson(foundJson(stories.map((story) => ({ ...story, reason: `${via}: ${story.reason}` }))));
    return 0;
  }
  const told = new Set(stories.flatMap((story) => story.about));
  const silent = commits.filter((commit) => !told.has(commit));
  const rest = stories.length - options.limit;
  print(
    `${style.bold(target)}  ${style.dim(`${plural(stories.length, 'record')}, ${via}`)}`,
    ...stories.slice(0, options.limit).flatMap((story) => ['', ...storyLines(project, story)]),
    ...(rest > 0
      ? ['', style.dim(`${plural(rest, 'older record')} not shown. Raise --limit to see more.`)]
      : []),
    ...(silent.length > 0
      ? [
          '',
          `No record speaks of ${silent.length === 1 ? 'this commit' : 'these commits'}:`,
          ...limit(columns(silent.map(commitCells)), 5),
        ]
      : []),
    ...(commits.length === 0 ? ['It is not committed yet.'] : []),
  );
  return 0;
}

async function ask(project: Project, target: string): Promise<Answer> {
  // The logs are read while git walks the history.
  const records = setImmediate().then(() => openRecords(project));
  records.catch(() => undefined); // it fails where it is awaited
  const answer = async (shas: string[], via: string) => {
    const commits = await readEach(project, shas);
    return { commits, via, stories: await findStories(project, await records, commits) };
  };
  const [, file = target, first, last = first] =
    (!exists(target) && /^(.+?):([1-9]\d*)(?:-([1-9]\d*)|:\d+)?$/.exec(target)) || [];
  const rev = exists(file) ? undefined : (await resolveCommits(project, [target])).get(target);
  if (rev) return answer([rev], 'from the commit');
  const path = fromRoot(project.root, file);
  if (first !== undefined) {
    const range = [Number(first), Number(last)] as const;
    const blamed = await answer(await blameLines(project, path, ...range), 'from blame');
    if (blamed.stories.length > 0 || blamed.commits.length === 0) return blamed;
    const earlier = await answer(await lineHistory(project, path, ...range), "from the line's history");
    return earlier.stories.length > 0 ? earlier : blamed;
  }
  const shas = await pathHistory(project, path, listFolder(join(project.root, path)).length > 0);
  if (shas.length > 0 || exists(file))
    return answer(shas, `from ${plural(shas.length, 'commit')} of history`);
  throw new UserError(
    `${quoted(target)} is neither a path nor a commit in this repository.`,
    `To look for words: ${command('search <words>')}`,
  );
}

function storyLines(project: Project, { record, about, reason }: Story): string[] {
  const role = formatOf(project, record.path)?.role ?? 'work';
  const [whyLabel, lessonLabel] = {
    work: ['Why', 'Lessons'],
    fix: ['Cause', 'Rule'],
    waiver: ['Reason', ''],
  }[role];
  return [
    `${style.bold(headline(record))}  ${style.dim(record.date)}`,
    ...labelledProse({ [whyLabel ?? '']: record.reason, [lessonLabel ?? '']: record.lessons }, 12),
    ...labelledLines(
      about.length === 1 ? 'Commit' : 'Commits',
      limit(columns(about.map(commitCells), ''), 4),
    ),
    ...labelledLines('Record', [style.cyan(`${record.path}:${record.line}`), style.dim(reason)]),
  ];
}
