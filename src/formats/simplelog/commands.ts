import { userInfo } from 'node:os';
import type { Command } from 'commander';
import { act, define, wholeNumber } from '../../cli/define.ts';
import { reportWritten } from '../../cli/reports.ts';
import type { Draft } from '../../core/format.ts';
import { escapeProse } from '../../core/markdown/prose.ts';
import { openWorkspace } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { userIdentity } from '../../git/config.ts';
import { type ExitCode, UserError } from '../../system/errors.ts';
import { fromRoot } from '../../system/read-files.ts';
import { readStdin } from '../../system/terminal/stdin.ts';
import { requireText } from '../../write/answers.ts';
import { editLogs } from '../../write/edit-logs.ts';
import { loadSimplelogSettings } from './settings.ts';
import { addEntry } from './write.ts';

interface LogOptions {
  stdin?: boolean;
  root?: string;
  thresholdMinutes?: number;
}

export function defineLog(program: Command): void {
  const description = [
    "add text to today's file in the SimpleLog",
    'The SimpleLog has a file for each day, in sections headed by the time.',
    'With no text, this reads what is piped to it.',
  ];
  const thresholdHelp = 'start a new section if the last one is older than this; 0 means never (default: 5)';
  define(program, 'log [text...]', description, "log 'Retries work #api'")
    .option('--stdin', 'read the text from standard input')
    .option('--root <folder>', 'where the daily files are (default: docs/logs)')
    .option('--threshold-minutes <count>', thresholdHelp, wholeNumber)
    .action(act(log));
}

async function log(words: string[], options: LogOptions): Promise<ExitCode> {
  if (options.stdin && words.length > 0) {
    const message = 'text was given both as arguments and with --stdin.';
    throw new UserError(message, 'Give only one.');
  }
  const workspace = await openWorkspace();
  const text = words.length > 0 ? words.join(' ') : readStdin();
  await requireText('the entry', text);
  const settings = loadSimplelogSettings(workspace);
  if (options.root !== undefined) settings.root = fromRoot(workspace.root, options.root);
  if (options.thresholdMinutes !== undefined) settings.thresholdMinutes = options.thresholdMinutes;
  const author = (await userIdentity(workspace)) ?? userInfo().username;
  // The time is taken under the lock, so that entries from many processes stay in order.
  const plan = (read: Draft['read']) =>
    addEntry(settings, { block: escapeProse(text), now: new Date(), author }, read);
  // Under --root, the file lies outside the configured folder and must still be checked.
  const format = { ...openFormat(workspace, 'simplelog'), owns: () => true };
  return reportWritten(workspace, await editLogs(workspace, [{ format, plan }]));
}
