import type { Command } from 'commander';
import { define, JSON_FLAG, type JsonOption, wholeNumber } from '../../../cli/define.ts';
import { PROMOTE_THRESHOLD } from '../clusters.ts';

export const LOG_FLAG = [
  '--log <path>',
  'the log file to use (default: the nearest DEBUG_LOG.md at or above this folder)',
] as const;
export const THRESHOLD_FLAG = [
  '--promote-threshold <count>',
  'how many active entries must share a category, tag or file to be a cluster',
  wholeNumber,
  PROMOTE_THRESHOLD,
] as const;

export interface ReadOptions extends JsonOption {
  log?: string;
}

export interface ListOptions extends ReadOptions {
  includeObsolete?: boolean;
  full?: boolean;
}

/** A command that only reads the log, and so needs no repository. */
export function defineReading(
  dl: Command,
  usage: string,
  description: string | string[],
  example: string,
): Command {
  return define(dl, usage, description, example)
    .option(...LOG_FLAG)
    .option(...JSON_FLAG);
}

export function listFlags(command: Command): Command {
  return command
    .option('--include-obsolete', 'also list the entries that were superseded')
    .option('--full', 'print the full text of each entry');
}
