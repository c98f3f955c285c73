import type { Command } from 'commander';
import { define, defineNeeded } from '../../../cli/define.ts';
import type { CommandModules } from '../../../core/format.ts';
import { LOG_FLAG } from './options.ts';

const COMMANDS: CommandModules = {
  add: async () => (await import('./add.ts')).defineAdd,
  collect: async () => (await import('./collect.ts')).defineCollect,
  guard: async () => (await import('./guard.ts')).defineGuard,
  query: async () => (await import('./query.ts')).defineQuery,
  relevant: async () => (await import('./relevant.ts')).defineRelevant,
  stats: async () => (await import('./stats.ts')).defineStats,
  lint: async () => (await import('./lint.ts')).defineLint,
  doctor: async () => (await import('./doctor.ts')).defineDoctor,
  'stub supersede': async () => (await import('./stub.ts')).defineStub,
  promote: async () => (await import('./promote.ts')).definePromote,
  renumber: async () => (await import('./renumber.ts')).defineRenumber,
  restore: async () => (await import('./restore.ts')).defineRestore,
};

export async function defineDl(program: Command, args: string[]): Promise<void> {
  const dl = define(
    program,
    'dl',
    [
      'record a bug fix (dl add), and work with DEBUG_LOG.md',
      'The debug log has a numbered entry, such as DL-001, for each bug that was fixed.',
      'An entry gives the symptom, the cause and a lesson: the rule that keeps the bug from coming back.',
      'Entries are never edited or deleted. One is active until a later entry supersedes it.',
    ],
    'dl relevant --staged',
  )
    .option(...LOG_FLAG)
    // As with `dls`, --log may also stand before the command.
    .hook('preSubcommand', (parent, child) => {
      const { log } = parent.opts();
      if (log !== undefined) child.setOptionValueWithSource('log', log, 'cli');
    });
  await defineNeeded(dl, COMMANDS, args);
}
