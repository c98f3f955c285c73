import { type SimpleGitOptions, simpleGit } from 'simple-git';
import { shellQuote } from '../system/command.ts';
import { debug, isDebugging } from '../system/debug.ts';
import { UserError } from '../system/errors.ts';
import { runContext } from '../system/run-context.ts';
import { wasStopped } from '../system/signals.ts';
import { withStableOutput } from './settings.ts';

export interface GitOptions {
  input?: string | Buffer;
  /** Added to the process's environment; undefined removes a variable. */
  env?: Record<string, string | undefined>;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

/** Anything that has a folder to run git in. */
export interface RepoRoot {
  root: string;
}

/** Runs git and returns its output as text. A failure is an error that names the command. */
export async function git(repo: RepoRoot, args: string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(repo, args, options)).toString('utf8');
}

export async function gitBytes(repo: RepoRoot, args: string[], options?: GitOptions): Promise<Buffer> {
  const result = await tryGit(repo, args, options);
  if (result.code === 0) return result.stdout;
  const name = args.find((arg) => /^[a-z][a-z-]*$/.test(arg));
  throw new UserError(`git ${name} failed: ${result.stderr.trim() || `exit code ${result.code}`}`);
}

/** Git's trimmed answer to a question, or undefined if it has none. */
export async function askGit(
  repo: RepoRoot,
  args: string[],
  options?: GitOptions,
): Promise<string | undefined> {
  const result = await tryGit(repo, args, options);
  return (result.code === 0 && result.stdout.toString('utf8').trim()) || undefined;
}

export async function gitLines(repo: RepoRoot, args: string[], options?: GitOptions): Promise<string[]> {
  return (await git(repo, args, options)).split(args.includes('-z') ? '\0' : '\n').filter(Boolean);
}

/** Lines for a command's `--stdin`. */
export function asInput(lines: readonly string[]): string {
  return `${lines.join('\n')}\n`;
}

// simple-git guards against untrusted arguments and variables. Ours are the user's own, and git must
// see them all: GIT_INDEX_FILE under `commit -a`, `-c` settings, signing programs.
// The type makes a guard that an upgrade adds a compile error.
const UNSAFE: Required<
  Omit<NonNullable<SimpleGitOptions['unsafe']>, 'recommended' | 'allowUnsafeCustomBinary'>
> = {
  allowAbbreviatedOptions: true,
  allowUnsafeAlias: true,
  allowUnsafeAskPass: true,
  allowUnsafeBrowser: true,
  allowUnsafeCommandBinaries: true,
  allowUnsafeConfigEnvCount: true,
  allowUnsafeConfigPaths: true,
  allowUnsafeConfigRename: true,
  allowUnsafeCredentialHelper: true,
  allowUnsafeDiffExternal: true,
  allowUnsafeDiffTextConv: true,
  allowUnsafeEditor: true,
  allowUnsafeExec: true,
  allowUnsafeFilter: true,
  allowUnsafeFsMonitor: true,
  allowUnsafeGitProxy: true,
  allowUnsafeGpgProgram: true,
  allowUnsafeHooksPath: true,
  allowUnsafeInclude: true,
  allowUnsafeMergeDriver: true,
  allowUnsafeOutputPath: true,
  allowUnsafePack: true,
  allowUnsafePager: true,
  allowUnsafeProtocolOverride: true,
  allowUnsafeSendEmailConfig: true,
  allowUnsafeSignatureTrust: true,
  allowUnsafeSshCommand: true,
  allowUnsafeSubmodule: true,
  allowUnsafeTemplateDir: true,
  allowUnsafeUrlRewrite: true,
  allowUnsafeWebServerConfig: true,
};

/** The environment of a git call. Editors export the pathspec settings, which would change what ours mean. */
export function gitEnv(added?: GitOptions['env']): NodeJS.ProcessEnv {
  const inherited = { ...process.env };
  for (const name of ['LITERAL', 'GLOB', 'NOGLOB', 'ICASE']) delete inherited[`GIT_${name}_PATHSPECS`];
  return Object.assign(inherited, runContext().gitEnv, added);
}

/** Under LOGHOOKS_DEBUG, prints a call that has ended. */
export function debugCall(args: string[], ms: number, code: number | undefined): void {
  if (isDebugging()) debug(`git ${args.map(shellQuote).join(' ')} (${Math.round(ms)} ms, exit ${code})`);
}

export async function tryGit(repo: RepoRoot, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const result = await runGit(repo, args, options);
  // Ctrl-C ends git too. Where loghooks lives on to finish or undo a write, that failure is not git's answer.
  return result.code !== 0 && (await wasStopped()) ? runGit(repo, args, options) : result;
}

async function runGit(repo: RepoRoot, args: string[], options: GitOptions): Promise<GitResult> {
  const [env, started] = [withStableOutput(gitEnv(options.env)), Date.now()];
  let result: GitResult | undefined;
  const client = simpleGit({
    baseDir: repo.root,
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: UNSAFE,
    completion: { onClose: true, onExit: false },
    input: () => options.input,
    // Only this handler is given the exit code and the bytes. It then fails the task, or simple-git would copy
    // and decode them all again: https://github.com/steveukx/git-js/blob/main/docs/PLUGIN-ERRORS.md
    errors(_, { exitCode, stdOut, stdErr }) {
      result = {
        code: exitCode ?? 1,
        stdout: Buffer.concat(stdOut),
        stderr: Buffer.concat(stdErr).toString(),
      };
      return Buffer.alloc(0);
    },
  });
  // simple-git waits 50 ms longer for a command that printed nothing, and has no option for it. An empty chunk ends
  // that wait, which is why the version is pinned:
  // https://github.com/steveukx/git-js/blob/main/simple-git/src/lib/plugins/completion-detection.plugin.ts
  client.outputHandler((_, stdout) => stdout.once('end', () => stdout.emit('data', Buffer.alloc(0))));
  try {
    await client.env(env).raw(args);
  } catch (error) {
    if (!result) throw error;
  }
  debugCall(args, Date.now() - started, result?.code);
  if (!result || result.code < 0) throw gitNotStarted();
  return result;
}

export function gitNotStarted(): UserError {
  return new UserError('git could not be started.', 'Install git, or add its folder to PATH.');
}

/**
 * Arguments that make git run a shell command at the top of the work tree, as it runs a hook or an editor. On Windows
 * that finds git's own `sh`, which is not on the PATH of PowerShell or cmd.exe.
 */
export function inGitShell(script: string): string[] {
  return ['-c', `alias.loghooks-shell=!${script}`, 'loghooks-shell'];
}

/** Why git says that a command failed. */
export function failureReason({ stderr }: GitResult): string {
  return stderr.replace(/^fatal: /, '').trim();
}
