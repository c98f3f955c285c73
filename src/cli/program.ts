import { Command, CommanderError } from 'commander';
import type { CommandModules } from '../core/format.ts';
import { allDefinitions } from '../core/registry.ts';
import type { ExitCode } from '../system/errors.ts';
import { print, warn } from '../system/terminal/output.ts';
import { VERSION } from '../system/version.ts';
import { defineNeeded, outcome } from './define.ts';

const COMMANDS: CommandModules = {
  'install uninstall prepare': async () => (await import('./install.ts')).defineInstall,
  draft: async () => (await import('./draft.ts')).defineDraft,
  skip: async () => (await import('./skip.ts')).defineSkip,
  'status check': async () => (await import('./status.ts')).defineStatus,
  lint: async () => (await import('./lint.ts')).defineLint,
  doctor: async () => (await import('./doctor.ts')).defineDoctor,
  'relink fold': async () => (await import('./relink.ts')).defineRelink,
  report: async () => (await import('./report.ts')).defineReport,
  why: async () => (await import('./why.ts')).defineWhy,
  'search context': async () => (await import('./search.ts')).defineSearch,
  mcp: async () => (await import('./mcp.ts')).defineMcp,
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
  const modules = Object.assign({}, COMMANDS, ...allDefinitions().map(({ commands }) => commands));
  await defineNeeded(program, modules, args);
  try {
    await program.parseAsync(args, { from: 'user' });
    return outcome.code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
