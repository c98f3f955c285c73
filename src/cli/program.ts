import { Command, CommanderError } from 'commander';
import type { ExitCode } from '../system/errors.ts';
import { print, warn } from '../system/terminal/output.ts';
import { VERSION } from '../system/version.ts';
import { type CommandModules, defineNeeded, outcome } from './define.ts';

const COMMANDS: CommandModules = {
  'install uninstall prepare': async () => (await import('./install.ts')).defineInstall,
  draft: async () => (await import('./draft.ts')).defineDraft,
  skip: async () => (await import('./skip.ts')).defineSkip,
  'status check': async () => (await import('./status.ts')).defineStatus,
  lint: async () => (await import('./lint.ts')).defineLint,
  doctor: async () => (await import('./doctor.ts')).defineDoctor,
  'relink fold': async () => (await import('./relink.ts')).defineRelink,
  why: async () => (await import('./why.ts')).defineWhy,
  'search context': async () => (await import('./search.ts')).defineSearch,
  dl: async () => (await import('../formats/debug-log/commands/index.ts')).defineDl,
  devlog: async () => (await import('../formats/devlog/commands.ts')).defineDevlog,
  journal: async () => (await import('../formats/journal/commands.ts')).defineJournal,
  day: async () => (await import('../formats/devday/commands.ts')).defineDay,
  log: async () => (await import('../formats/simplelog/commands.ts')).defineLog,
  memory: async () => (await import('../formats/memory/commands.ts')).defineMemory,
  'merge-driver': async () =>
    (await import('../formats/debug-log/commands/merge-driver.ts')).defineMergeDriver,
};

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
  await defineNeeded(program, COMMANDS, args);
  try {
    await program.parseAsync(args, { from: 'user' });
    return outcome.code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
