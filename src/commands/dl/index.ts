import type { Command } from 'commander';
import { define } from '../define.ts';
import { defineAdd } from './add.ts';
import { defineRenumber } from './renumber.ts';
import { defineStub } from './stub.ts';

export function defineDl(program: Command): void {
  const dl = define(program, 'dl', 'work with DEBUG_LOG.md', 'dl add');
  for (const defineCommand of [defineAdd, defineStub, defineRenumber]) defineCommand(dl);
}
