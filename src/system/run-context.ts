import { AsyncLocalStorage } from 'node:async_hooks';

/** Who called loghooks, and from where. The command line has one context, and each call of the API its own. */
export interface RunContext {
  /** The user's folder, where it is not the process's. */
  cwd?: string;
  /** Added to the environment of each git call. */
  gitEnv?: Record<string, string>;
  /** Nothing may be drawn on the terminal. */
  isLibrary?: boolean;
  /** How to spell loghooks in a command for the user to paste. */
  spellProgram?(): string;
  /** The command that the user typed. */
  typed?: CommandLine;
  /** Takes the place of the process's output and exit code. */
  captured?: Captured;
  /** Where this is set, the config's unknown keys are ignored, and are no error. Each load of the config calls it. */
  onUnknownKeys?(warning: string): void;
  /** Is told of each command that is spelled for a message, with that spelling. */
  onSuggest?: ((text: string, name: string, args: readonly string[], flags: Flags) => void) | undefined;
}

export interface Captured {
  lines: string[];
  code: number;
  /** The logs that were written, and the commit that holds them. */
  written?: { files: string[]; commit: string | undefined };
}

export interface CommandLine {
  /** Such as `dl add`. */
  name: string;
  args: readonly string[];
  flags: Flags;
  /** Those of its flags that every command of its group takes, such as `--log`. */
  groupFlags: Flags;
  /** The flags that it could be given a value for. */
  valueFlags: readonly string[];
}

/** By their names without dashes. A list repeats its flag, and false or undefined leaves one out. */
export type Flags = Record<string, string | readonly string[] | boolean | undefined>;

const ofProcess: RunContext = {};
const storage = new AsyncLocalStorage<RunContext>();

export function runContext(): RunContext {
  return storage.getStore() ?? ofProcess;
}

export function withRunContext<T>(context: RunContext, work: () => T): T {
  return storage.run(context, work);
}

export function workingFolder(): string {
  return runContext().cwd ?? process.cwd();
}
