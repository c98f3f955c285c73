import { spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isObject } from '../system/collections.ts';
import { shellQuote } from '../system/command.ts';
import { attempt, Cancelled } from '../system/errors.ts';
import { onStopSignal, wasStopped } from '../system/signals.ts';
import type { Repo } from './repo.ts';
import { debugCall, type GitOptions, gitEnv, gitNotStarted, inGitShell } from './run.ts';

export interface HookOptions extends GitOptions {
  /** The hooks write to the terminal and may read it. Otherwise they have none, and their output is returned. */
  atTerminal?: boolean;
}

export interface HookRun {
  name: string;
  /** A shell command that runs it again. */
  command: string;
  failed: boolean;
}

export interface HookedResult {
  code: number;
  output: string;
  /** The hooks that git started, in order. */
  hooks: HookRun[];
}

/**
 * Runs a git command that runs the user's hooks. simple-git cannot, as it neither hands the terminal on nor takes
 * it away. Output goes to a file, since a hook's background job would hold a pipe open. Call it within `surviveStop`.
 */
export async function runWithHooks(repo: Repo, args: string[], options: HookOptions): Promise<HookedResult> {
  const { atTerminal = false, input } = options;
  const folder = mkdtempSync(join(repo.gitDir, 'loghooks-hooks-'));
  const [outputFile, traceFile] = [join(folder, 'output'), join(folder, 'trace')];
  const [fd, started] = [openSync(outputFile, 'a'), Date.now()];
  // In a session of its own, a hook that opens /dev/tty fails at once, and does not wait for an answer.
  const detached = !atTerminal && process.platform !== 'win32';
  const child = spawn('git', args, {
    cwd: repo.root,
    env: gitEnv({ ...options.env, GIT_TRACE2_EVENT: traceFile }),
    stdio: ['pipe', atTerminal ? 2 : fd, atTerminal ? 2 : fd],
    detached,
  });
  // A signal that is sent to loghooks alone must stop git and its hooks too.
  const stopListening = onStopSignal((signal) => {
    attempt(() => child.pid && process.kill(detached ? -child.pid : child.pid, signal));
  });
  try {
    child.stdin?.on('error', () => undefined).end(input);
    const [status, signal] = await new Promise<[number | null, string | null]>((resolve, reject) => {
      child.on('exit', (...end) => resolve(end)).on('error', () => reject(gitNotStarted()));
    });
    const hooks = readHooks(attempt(() => readFileSync(traceFile, 'utf8')) ?? '');
    // Git starts its post- hooks once the work is done, so stopping one of them undoes nothing.
    const code = hooks.some(({ name }) => name === 'post-commit' || name === 'post-rewrite')
      ? 0
      : (status ?? 1);
    debugCall(args, Date.now() - started, code);
    if (code !== 0 && (signal === 'SIGINT' || (await wasStopped()))) throw new Cancelled();
    return { code, output: readFileSync(outputFile, 'utf8').trim(), hooks };
  } finally {
    stopListening();
    closeSync(fd);
    attempt(() => rmSync(folder, { recursive: true, force: true }));
  }
}

/** Whether a hook passes when it runs again, unseen. */
export async function passesAgain(repo: Repo, hook: HookRun, env: NodeJS.ProcessEnv): Promise<boolean> {
  return (await runWithHooks(repo, inGitShell(hook.command), { env })).code === 0;
}

/** Git's exit code does not say which hook refused, and its trace does: https://git-scm.com/docs/api-trace2#_event_format */
function readHooks(trace: string): HookRun[] {
  const events = trace
    .split('\n')
    .map((line) => attempt((): unknown => JSON.parse(line)))
    .filter(isObject);
  // The gits that the hooks start write to the same file.
  const own = events.filter(({ sid }) => sid === events[0]?.sid);
  const hooks: HookRun[] = [];
  for (const { hook_name: name, child_id: id, argv, use_shell: usesShell } of own) {
    if (typeof name !== 'string' || !Array.isArray(argv)) continue;
    const words = argv.map(String).map((word, at) => (at === 0 && usesShell ? word : shellQuote(word)));
    const exit = own.find(({ event, child_id }) => event === 'child_exit' && child_id === id);
    hooks.push({ name, command: words.join(' '), failed: exit?.code !== 0 });
  }
  return hooks;
}
