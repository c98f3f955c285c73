import { Command, CommanderError } from 'commander';
import type { ExitCode } from '../base/errors.ts';
import { VERSION } from '../base/version.ts';
import { print, warn } from '../terminal/output.ts';
import { defineDay } from './daily/day.ts';
import { defineJournal } from './daily/journal.ts';
import { defineLog } from './daily/log.ts';
import { defineMemory } from './daily/memory.ts';
import { outcome } from './define.ts';
import { defineDevlog } from './devlog.ts';
import { defineDl } from './dl/index.ts';
import { defineDoctor } from './doctor.ts';
import { defineDraft } from './draft.ts';
import { defineInstall } from './install.ts';
import { defineLint } from './lint.ts';
import { defineMergeDriver } from './merge-driver.ts';
import { defineRelink } from './relink.ts';
import { defineSearch } from './search.ts';
import { defineSkip } from './skip.ts';
import { defineStatus } from './status.ts';
import { defineWhy } from './why.ts';

const COMMANDS = [
  defineInstall,
  defineDraft,
  defineSkip,
  defineStatus,
  defineLint,
  defineDoctor,
  defineRelink,
  defineWhy,
  defineSearch,
  defineDl,
  defineDevlog,
  defineJournal,
  defineDay,
  defineLog,
  defineMemory,
  defineMergeDriver,
];

export async function runProgram(args: string[]): Promise<ExitCode> {
  const program = new Command('loghooks')
    .description("Git hooks that keep a project's written memory tied to its real commits.")
    .version(VERSION)
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ writeOut: (text) => print(text.trimEnd()), writeErr: (text) => warn(text.trimEnd()) })
    .showHelpAfterError('Add --help to see the usage and an example.')
    .addHelpText(
      'after',
      '\nExample:\n  loghooks install\n\nExit codes: 0 fine; 1 findings, or blocked; 2 bad usage, config or environment.',
    );
  for (const defineCommand of COMMANDS) defineCommand(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return outcome.code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
