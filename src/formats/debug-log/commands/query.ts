import type { Command } from 'commander';
import { act, repeated } from '../../../cli/define.ts';
import { headline } from '../../../read/found.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { print, printJson, style } from '../../../system/terminal/output.ts';
import { oneLine } from '../../../system/text.ts';
import { categoryOf, tagsOf } from '../fields.ts';
import { openDebugLog } from '../open.ts';
import { entryJson, type Query, queryEntries, sourceOf } from '../query.ts';
import { defineReading, type ListOptions, listFlags } from './options.ts';

export function defineQuery(dl: Command): void {
  const command = defineReading(
    dl,
    'query',
    'list entries: AND between flags, OR within a repeated one',
    'dl query --tag Retry --severity Incident',
  );
  listFlags(filterFlags(command))
    .option('--severity <name>', 'a severity', repeated)
    .option('--id <id>', 'such as DL-023', repeated)
    .option('--text <text>', 'any part of the entry', repeated)
    .action(act(query));
}

export function filterFlags(command: Command): Command {
  return command
    .option('--tag <tag>', 'with or without #', repeated)
    .option('--category <name>', 'a root cause category', repeated)
    .option('--file <path>', 'any part of a path in File(s)', repeated);
}

async function query(options: Query & ListOptions): Promise<ExitCode> {
  const log = (await openDebugLog(options.log)).log();
  const entries = queryEntries(log, options);
  if (options.json) printJson({ entries: entries.map(entryJson) });
  else if (entries.length === 0) print('No entry matches.');
  else if (options.full) print(entries.map((entry) => sourceOf(log, entry)).join('\n\n'));
  else {
    const details = entries.map((entry) =>
      [categoryOf(entry), ...tagsOf(entry).map((tag) => `#${tag}`)].join(' '),
    );
    print(
      entries
        .map((entry, index) => `${headline(entry)}  ${style.dim(oneLine(details[index] ?? ''))}`)
        .join('\n'),
    );
  }
  return 0;
}
