import { describeHooksOff } from './install/hooks-off.ts';
// The typed API. A function that reads returns what its command prints under `--json`. None prints, prompts or exits.

import { oneAtATime } from './system/collections.ts';
import { UserError } from './system/errors.ts';
import './formats/index.ts';
import { type CallName, callCommand, inFolder } from './cli/call.ts';
import { lintJson } from './core/lint/problems.ts';
import { lintProject } from './core/lint/project.ts';
import { openProject } from './core/project.ts';
import type {
  ContextResult,
  LintResult,
  RecordsResult,
  SearchResult,
  StatusResult,
  WriteResult,
} from './core/results.ts';
import { judgeBranch, verdictJson } from './gate/status.ts';
import { brief, briefingJson } from './read/briefing.ts';
import { searchJson, searchProject } from './read/search/index.ts';
import { askWhy, whyJson } from './read/why/index.ts';

export type * from './core/results.ts';

export interface Options {
  /** The folder to work in, from which paths count. Default: the process's. */
  cwd?: string;
}

/** What each function rejects with where its command would refuse, or exit with 2. */
export interface LoghooksError extends Error {
  name: 'LoghooksError';
  remedy: string | undefined;
}

/** What the gate would say of this branch, or with `base`, of all of `base..HEAD`. */
export function status(options: Options & { base?: string } = {}): Promise<StatusResult> {
  return inFolder(options.cwd, async () => {
    const project = await openProject();
    const hooksOff = await describeHooksOff(project.repo);
    return { ...verdictJson(await judgeBranch(project, options.base)), ...(hooksOff && { hooksOff }) };
  });
}

/** Validates the logs, or with `staged`, what a commit would add to them. */
export function lint(
  options: Options & { paths?: string[]; staged?: boolean; strict?: boolean } = {},
): Promise<LintResult> {
  return inFolder(options.cwd, async () => lintJson((await lintProject(options)).problems));
}

/** The records behind a path, a `path:line` or a commit. */
export function why(options: Options & { target: string }): Promise<RecordsResult> {
  return inFolder(options.cwd, async () => whyJson(await askWhy(requireText(options.target, 'target'))));
}

/** Ranked search of every log and of the commit messages. `limit` is for each list, and defaults to 20 and 10. */
export function search(options: Options & { query: string; limit?: number }): Promise<SearchResult> {
  return inFolder(options.cwd, async () =>
    searchJson(await searchProject(requireText(options.query, 'query'), options.limit)),
  );
}

/** The rules and decisions for some files, or with no paths, where the work stands. */
export function context(options: Options & { paths?: string[] } = {}): Promise<ContextResult> {
  return inFolder(options.cwd, async () => briefingJson(await brief(options.paths)));
}

/** The options of the functions that write have the names of their commands' flags, as under `--answers`. */
export interface WriteOptions extends Options {
  /** Write the file, but make no commit. */
  'no-commit'?: boolean;
}

export interface RecordOptions extends WriteOptions {
  title?: string;
  /** Take the motivation, or the root cause, from the commit's body. */
  'from-message'?: boolean;
  /** Put the record into the last commit, which it explains. */
  amend?: boolean;
}

export interface DraftOptions extends RecordOptions {
  /** Commits or ranges. Default: this branch's commits that have no record. */
  revs?: string | string[];
  motivation?: string;
  change?: string | string[];
  details?: string;
  lessons?: string;
  next?: string;
  type?: string;
  scope?: string | string[];
  issue?: string | number;
  pr?: string | number;
  append?: boolean;
}

export interface DlAddOptions extends RecordOptions {
  /** Default: the newest fix that lacks an entry. */
  rev?: string;
  tag?: string | string[];
  severity?: string | string[];
  category?: string;
  environment?: string;
  file?: string | string[];
  symptom?: string;
  /** The root cause. */
  context?: string;
  fix?: string;
  rule?: string;
  why?: string;
  iterations?: string | number;
  reflection?: string;
  artifact?: string;
  incident?: boolean;
  stub?: string;
  require?: string | string[];
  forbid?: string | string[];
}

export interface SkipOptions extends WriteOptions {
  /** Commits or ranges. Default: this branch's commits that have no record. */
  revs?: string | string[];
  reason: string;
}

/** Writes and commits a record in the primary log. */
export function draft(options: DraftOptions): Promise<WriteResult> {
  return write('draft', options);
}

/** Writes and commits a DEBUG_LOG entry for a fix. */
export function dlAdd(options: DlAddOptions): Promise<WriteResult> {
  return write('dl add', options);
}

/** Writes and commits a waiver. */
export function skip(options: SkipOptions): Promise<WriteResult> {
  return write('skip', options);
}

// The lock on the logs keeps out only other processes.
const inTurn = oneAtATime();

async function write(name: CallName, { cwd, ...input }: Options = {}): Promise<WriteResult> {
  const { lines, written } = await inFolder(cwd, () => inTurn(() => callCommand(name, input)));
  const { files = [], commit } = written ?? {};
  return { version: 1, files, ...(commit && { commit }), text: lines.join('\n') };
}

function requireText(value: unknown, option: string): string {
  if (typeof value === 'string') return value;
  throw new UserError(`the option "${option}" is missing.`, 'Give it as a string.');
}
