import { Command, CommanderError } from 'commander';
import type { CommandModules } from '../core/format.ts';
import { allDefinitions } from '../core/registry.ts';
import type { ExitCode } from '../system/errors.ts';
import { print, warn } from '../system/terminal/output.ts';
import { VERSION } from '../system/version.ts';
import { defineNeeded, outcome } from './define.ts';

/** The help lists the commands, and their groups, in this order. */
const COMMANDS: CommandModules = {
  'install uninstall prepare': async () => (await import('./install.ts')).defineInstall,
  mcp: async () => (await import('./mcp.ts')).defineMcp,
  draft: async () => (await import('./draft.ts')).defineDraft,
  skip: async () => (await import('./skip.ts')).defineSkip,
  'status check': async () => (await import('./status.ts')).defineStatus,
  lint: async () => (await import('./lint.ts')).defineLint,
  doctor: async () => (await import('./doctor.ts')).defineDoctor,
  why: async () => (await import('./why.ts')).defineWhy,
  'search context': async () => (await import('./search.ts')).defineSearch,
  report: async () => (await import('./report.ts')).defineReport,
  'relink fold': async () => (await import('./relink.ts')).defineRelink,
};

const INTRODUCTION = `loghooks keeps the reasons for your commits in log files in the repository.

A record is one entry in such a log: a devlog entry says why some commits were
made, and a DEBUG_LOG entry explains a bug fix and the lesson to draw from it.
The gate is a pre-push hook that blocks commits which have no record.

To start, run "loghooks install" and commit the files that it writes. Then
commit some work, and run "loghooks draft" to write its record.`;

const CLOSING = `
Add --help to any command to see its flags and an example.

Example:
  loghooks why src/api/pay.ts:42

Exit codes: 0 success; 1 problems were found, or a push would be blocked;
2 bad usage, config or environment.`;

/** The headings of the help. A command that is not named here belongs to one log. */
const GROUPS = {
  'Set up:': ['install', 'uninstall', 'mcp'],
  'Write:': ['draft', 'dl', 'skip'],
  'Check:': ['status', 'check', 'lint', 'doctor'],
  'Read:': ['why', 'search', 'context', 'report'],
  'Repair:': ['relink', 'fold'],
  'Get help:': ['help'],
};
const OTHER_GROUP = 'Work with one kind of log:';

export async function runProgram(args: string[]): Promise<ExitCode> {
  const program = new Command('loghooks')
    .description(INTRODUCTION)
    .version(VERSION, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ writeOut: (text) => print(text.trimEnd()), writeErr: (text) => warn(text.trimEnd()) })
    .showHelpAfterError('Add --help to see the usage and an example.')
    .addHelpText('after', CLOSING);
  const modules = Object.assign({}, COMMANDS, ...allDefinitions().map(({ commands }) => commands));
  await defineNeeded(program, modules, args);
  program.helpCommand('help [command]', 'show the help of a command');
  groupCommands(program);
  // `npx --no loghooks --help` shows npm's help, since npx keeps the flags that come before a command.
  program.showHelpAfterError('The "help" command lists all the commands.');

  try {
    await program.parseAsync(args, { from: 'user' });
    return outcome.code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}

function groupCommands(program: Command): void {
  const groups = Object.entries(GROUPS);
  for (const command of program.createHelp().visibleCommands(program))
    command.helpGroup(groups.find(([, names]) => names.includes(command.name()))?.[0] ?? OTHER_GROUP);
}
