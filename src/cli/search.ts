import type { Command } from 'commander';
import { placeOf } from '../core/record.ts';
import { shortSha } from '../git/commits.ts';
import { brief, briefingJson, describeEmptyBriefing } from '../read/briefing.ts';
import { headline } from '../read/found.ts';
import type { Matched } from '../read/search/matches.ts';
import type { MessageHit } from '../read/search/messages.ts';
import type { RecordHit } from '../read/search/records.ts';
import type { ExitCode } from '../system/errors.ts';
import { wrap } from '../system/terminal/layout.ts';
import { print, printJson, proseWidth, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { listSome } from '../system/text.ts';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from './define.ts';
import { staleLines } from './stale-lines.ts';

export function defineSearch(program: Command): void {
  define(
    program,
    'search <words...>',
    ['search the logs and the commit messages', 'The best matches come first.'],
    'search double charge',
  )
    .option(
      '--limit <count>',
      'show at most this many records (default: 20) and commit messages (default: 10)',
      wholeNumber,
    )
    .option(...JSON_FLAG)
    .action(act(search));
  define(
    program,
    'context [path...]',
    [
      'show the lessons and decisions to know before editing a file',
      'A lesson is the prevention rule of a DEBUG_LOG entry.',
      'With no path, it shows the recent records, the next steps and the commits that still need a record.',
    ],
    'context src/api/pay.ts',
  )
    .option(...JSON_FLAG)
    .action(act(context));
}

async function search(words: string[], options: JsonOption & { limit?: number }): Promise<ExitCode> {
  const { searchJson, searchProject } = await import('../read/search/index.ts');
  const hits = await withProgress('searching', () => searchProject(words.join(' '), options.limit));
  if (options.json) printJson(searchJson(hits));
  else {
    const blocks = hits.records.map(recordLines);
    if (hits.messages.length > 0)
      blocks.push([style.dim('In commit messages:')], ...hits.messages.map(messageLines));
    print(
      blocks.map((lines) => lines.join('\n')).join('\n\n') ||
        'No record or commit message has any of those words.',
    );
  }
  return 0;
}

function recordLines(hit: RecordHit): string[] {
  const { record } = hit;

  return [...hitLines(hit, headline(record), record.date, placeOf(record)), ...staleLines(hit.stale)];
}

function messageLines(hit: MessageHit): string[] {
  const { sha, subject, authorDate } = hit.commit;
  return hitLines(hit, subject, authorDate.slice(0, 10), `commit ${shortSha(sha)}`);
}

/** The matching words are named as well as coloured, for a reader who sees no colour. */
function hitLines(
  { excerpt, matches, highlight }: Matched,
  title: string,
  date: string,
  place: string,
): string[] {
  return [
    `${style.bold(highlight(title, style.yellow))}${date && `  ${style.dim(date)}`}`,
    ...(excerpt && excerpt !== title
      ? wrap(excerpt, proseWidth(), '  ').map((line) => highlight(line, style.yellow))
      : []),
    `  ${style.cyan(place)}  ${style.dim(`matches ${listSome(matches, 6)}`)}`,
  ];
}

async function context(paths: string[], options: JsonOption): Promise<ExitCode> {
  const result = briefingJson(await brief(paths));
  if (options.json) printJson(result);
  else print(result.text || describeEmptyBriefing(paths));
  return 0;
}
