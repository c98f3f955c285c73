import type { Command } from 'commander';
import { define } from '../define.ts';
import { defineAdd } from './add.ts';
import { defineHealth } from './health.ts';
import { LOG_FLAG } from './options.ts';
import { definePromote } from './promote.ts';
import { defineQuery } from './query.ts';
import { defineRelevant } from './relevant.ts';
import { defineRenumber } from './renumber.ts';
import { defineStats } from './stats.ts';
import { defineStub } from './stub.ts';

const COMMANDS = [
  defineAdd,
  defineQuery,
  defineRelevant,
  defineStats,
  defineHealth,
  defineStub,
  definePromote,
  defineRenumber,
];

export function defineDl(program: Command): void {
  const dl = define(program, 'dl', 'work with DEBUG_LOG.md', 'dl relevant --staged')
    .option(...LOG_FLAG)
    // As with `dls`, --log may also stand before the command.
    .hook('preSubcommand', (parent, child) => {
      child.setOptionValue('log', parent.getOptionValue('log'));
    });
  for (const defineCommand of COMMANDS) defineCommand(dl);
}
