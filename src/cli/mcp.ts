import type { Command } from 'commander';
import type { ExitCode } from '../system/errors.ts';
import { isTerminal, warn } from '../system/terminal/output.ts';
import { act, define } from './define.ts';

export function defineMcp(program: Command): void {
  define(
    program,
    'mcp',
    [
      'run an MCP server that lets a coding agent use the logs',
      'The agent starts this command itself, and talks to it on standard input and output.',
    ],
    'mcp',
  ).action(act(mcp));
}

async function mcp(): Promise<ExitCode> {
  if (isTerminal(0)) warn('This MCP server is meant to be started by a coding agent. Press Ctrl-C to stop.');
  await (await import('../mcp/server.ts')).serve();
  return 0;
}
