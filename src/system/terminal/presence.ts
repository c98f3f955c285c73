import { closeSync, openSync, readFileSync } from 'node:fs';
import { execaSync } from 'execa';
import { isCI } from 'std-env';
import { attempt } from '../errors.ts';
import { runContext } from '../run-context.ts';
import { isTerminal } from './output.ts';

// Agents set these only for the commands that they run. std-env's `isAgent` also takes variables that people have in their
// own shells, such as CLAUDECODE in an IDE's terminal: https://code.claude.com/docs/en/env-vars
const IN_TOOL_CALLS = [
  'AI_AGENT',
  'AUGMENT_AGENT',
  'CLAUDE_CODE_CHILD_SESSION',
  'CODEX_SANDBOX',
  'CODEX_THREAD_ID',
  'COPILOT_AGENT',
  'COPILOT_CLI',
  'CURSOR_AGENT',
  'GEMINI_CLI',
  'OPENCODE',
];
// Node cannot look at input without taking it. Each of these can, and succeeds if there is some. macOS has bash 3.2,
// whose `read -t 0` always fails, but it also has perl.
const PEEKS: [program: string, ...args: string[]][] = [
  ['bash', '-c', 'read -t 0'],
  ['perl', '-e', 'vec($in, 0, 1) = 1; exit(select($in, undef, undef, 0) > 0 ? 0 : 1)'],
];
const WINDOWS = process.platform === 'win32';
export const TERMINAL_IN = WINDOWS ? '\\\\.\\CONIN$' : '/dev/tty';

/**
 * Whether a person seems to be at a terminal. Agents and IDEs own terminals that nobody answers, and no sign
 * is certain, so a prompt that was not asked for must also time out.
 */
export function personIsPresent(): boolean {
  if (runContext().isLibrary) return false;
  const { GIT_TERMINAL_PROMPT, TERM } = process.env;
  const isAgent = IN_TOOL_CALLS.some((name) => process.env[name]);
  if (!isTerminal(2) || isCI || isAgent || GIT_TERMINAL_PROMPT === '0' || TERM === 'dumb') return false;
  return onTerminal((fd) => WINDOWS || (isForeground() && !isRaw(fd))) ?? false;
}

/** Whether a whole line is waiting, such as the next command typed ahead, which a prompt would swallow. */
export function hasTypeAhead(): boolean {
  if (WINDOWS) return false;
  return (
    onTerminal((fd) => PEEKS.some(([program, ...args]) => probe(program, args, fd) !== undefined)) ?? false
  );
}

function onTerminal<T>(use: (fd: number) => T): T | undefined {
  const fd = attempt(() => openSync(TERMINAL_IN, 'r+'));
  if (fd === undefined) return undefined;
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** A background job that reads the terminal is stopped by the kernel. */
function isForeground(): boolean {
  // The fields are pgrp and tpgid: https://man7.org/linux/man-pages/man5/proc_pid_stat.5.html
  const stat = attempt(() => readFileSync('/proc/self/stat', 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (fields) return fields[2] === fields[5];
  const groups = probe('ps', ['-o', 'pgid=', '-o', 'tpgid=', '-p', String(process.pid)])?.match(/\S+/g);
  return groups?.length === 2 && groups[0] === groups[1];
}

/** A terminal that is already raw belongs to a full-screen program. */
function isRaw(fd: number): boolean {
  return /(^|\s)-icanon\b/.test(probe('stty', ['-a'], fd) ?? '');
}

function probe(program: string, args: string[], fd?: number): string | undefined {
  // execa's types list only the first few descriptors; any open one works.
  const stdin = fd === undefined ? 'ignore' : (fd as 0);
  const result = execaSync(program, args, { stdin, reject: false, timeout: 2000, env: { BASH_ENV: '' } });
  return result.failed ? undefined : result.stdout;
}
