import { type SimpleGitOptions, simpleGit } from 'simple-git';
import { UserError } from '../system/errors.ts';

export interface GitOptions {
  input?: string | Buffer;
  /** Added to the process's environment; undefined removes a variable. */
  env?: Record<string, string | undefined>;
  /** The command runs the user's hooks, whose background jobs may hold its pipes open. */
  runsHooks?: boolean;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

/** Anything that has a folder to run git in. */
export interface Place {
  root: string;
}

/** Runs git and returns its output as text. A failure is an error that names the command. */
export async function git(place: Place, args: string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(place, args, options)).toString('utf8');
}

export async function gitBytes(place: Place, args: string[], options?: GitOptions): Promise<Buffer> {
  const result = await tryGit(place, args, options);
  if (result.code === 0) return result.stdout;
  const name = args.find((arg) => /^[a-z][a-z-]*$/.test(arg));
  throw new UserError(`git ${name} failed: ${result.stderr.trim() || `exit code ${result.code}`}`);
}

/** Git's trimmed answer to a question, or undefined if it has none. */
export async function askGit(
  place: Place,
  args: string[],
  options?: GitOptions,
): Promise<string | undefined> {
  const result = await tryGit(place, args, options);
  return (result.code === 0 && result.stdout.toString('utf8').trim()) || undefined;
}

export async function gitLines(place: Place, args: string[], options?: GitOptions): Promise<string[]> {
  return (await git(place, args, options)).split(args.includes('-z') ? '\0' : '\n').filter(Boolean);
}

/** Lines for a command's `--stdin`. */
export function asInput(lines: readonly string[]): string {
  return `${lines.join('\n')}\n`;
}

// simple-git guards against untrusted arguments and variables. Ours are the user's own, and git must
// see them all: GIT_INDEX_FILE under `commit -a`, `-c` settings, signing programs.
const TRUST_EVERYTHING: SimpleGitOptions['unsafe'] = new Proxy({}, { get: () => true });

export async function tryGit(place: Place, args: string[], options: GitOptions = {}): Promise<GitResult> {
  const env = { ...process.env, ...options.env };
  let result: GitResult | undefined;
  const client = simpleGit({
    baseDir: place.root,
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: TRUST_EVERYTHING,
    completion: { onClose: true, onExit: options.runsHooks ? 200 : false },
    input: () => options.input,
    errors(error, { exitCode, stdOut, stdErr }) {
      if (exitCode === 9901) return error; // simple-git never started the process
      result = {
        code: exitCode ?? 1,
        stdout: Buffer.concat(stdOut),
        stderr: Buffer.concat(stdErr).toString(),
      };
      stdOut.length = 0; // spares simple-git a second copy, decoded as text
      return undefined;
    },
  });
  // simple-git waits 50 ms longer for a command that printed nothing. An empty chunk ends that wait.
  client.outputHandler((_, stdout) => stdout.once('end', () => stdout.emit('data', Buffer.alloc(0))));
  await client.env(env).raw(args);
  if (!result || result.code < 0) {
    throw new UserError('git could not be started.', 'Install git, or add its folder to PATH.');
  }
  return result;
}
