import type { Command } from 'commander';
import { brief, briefingJson } from '../read/briefing.ts';
import { foundJson, headline } from '../read/found.ts';
import type { ExitCode } from '../system/errors.ts';
import { wrap } from '../system/terminal/layout.ts';
import { print, printJson, proseWidth, style } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { act, define, JSON_FLAG, type JsonOption, wholeNumber } from './define.ts';

export function defineSearch(program: Command): void {
  define(program, 'search <words...>', 'ranked search of every log', 'search double charge')
    .option('--limit <count>', 'the most records (default: 20)', wholeNumber)
    .option(...JSON_FLAG)
    .action(act(search));
  define(
    program,
    'context [path...]',
    'a short briefing before an edit; with no path, where the work stands',
    'context src/api/pay.ts',
  )
    .option(...JSON_FLAG)
    .action(act(context));
}

async function search(words: string[], options: JsonOption & { limit?: number }): Promise<ExitCode> {
  const { searchRecords } = await import('../read/search.ts');
  const hits = await withProgress('searching', () => searchRecords(words.join(' '), options.limit));
  if (options.json) printJson(foundJson(hits));
  else {
    const blocks = hits.map(({ record, excerpt }) => [
      `${style.bold(headline(record))}  ${style.dim(record.date)}`,
      ...(excerpt === record.title ? [] : wrap(excerpt, proseWidth(), '  ')),
      `  ${style.cyan(`${record.path}:${record.line}`)}`,
    ]);
    print(blocks.map((lines) => lines.join('\n')).join('\n\n') || 'No record has any of those words.');
  }
  return 0;
}

async function context(paths: string[], options: JsonOption): Promise<ExitCode> {
  const result = briefingJson(await brief(paths));
  if (options.json) printJson(result);
  else print(result.text || `The logs have nothing ${paths.length > 0 ? 'on those files' : 'to tell yet'}.`);
  return 0;
}
