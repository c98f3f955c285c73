// The typed API. Each function returns what its command prints under `--json`, and never prints or exits.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { explain, UserError } from './system/errors.ts';
import { realPath } from './system/read-files.ts';
import { withRunContext } from './system/run-context.ts';
import './formats/index.ts';
import { lintJson } from './core/lint/problems.ts';
import { lintProject } from './core/lint/project.ts';
import { openProject } from './core/project.ts';
import type { ContextResult, LintResult, RecordsResult, SearchResult, StatusResult } from './core/results.ts';
import { judgeBranch, verdictJson } from './gate/status.ts';
import { brief, briefingJson } from './read/briefing.ts';
import { searchJson, searchProject } from './read/search/index.ts';
import { askWhy, whyJson } from './read/why/index.ts';

export type * from './core/results.ts';

export interface Options {
  /** The folder to work in, from which paths count. Default: the process's. */
  cwd?: string;
}

/** What each function rejects with where its command would exit with 2. */
export interface LoghooksError extends Error {
  name: 'LoghooksError';
  remedy: string | undefined;
}

/** What the gate would say of this branch, or with `base`, of all of `base..HEAD`. */
export function status(options: Options & { base?: string } = {}): Promise<StatusResult> {
  return run(options, async () => verdictJson(await judgeBranch(await openProject(), options.base)));
}

/** Validates the logs, or with `staged`, what a commit would add to them. */
export function lint(
  options: Options & { paths?: string[]; staged?: boolean; strict?: boolean } = {},
): Promise<LintResult> {
  return run(options, async () => lintJson((await lintProject(options)).problems));
}

/** The records behind a path, a `path:line` or a commit. */
export function why(options: Options & { target: string }): Promise<RecordsResult> {
  return run(options, async () => whyJson(await askWhy(requireText(options.target, 'target'))));
}

/** Ranked search of every log and of the commit messages. `limit` is for each list, and defaults to 20 and 10. */
export function search(options: Options & { query: string; limit?: number }): Promise<SearchResult> {
  return run(options, async () =>
    searchJson(await searchProject(requireText(options.query, 'query'), options.limit)),
  );
}

/** The rules and decisions for some files, or with no paths, where the work stands. */
export function context(options: Options & { paths?: string[] } = {}): Promise<ContextResult> {
  return run(options, async () => briefingJson(await brief(options.paths)));
}

async function run<T>(options: Options, work: () => Promise<T>): Promise<T> {
  const cwd = resolve(options.cwd ?? '.');
  try {
    if (!statSync(cwd).isDirectory())
      throw new UserError(`${cwd} is not a folder.`, 'Check the option "cwd".');
    return await withRunContext({ cwd: realPath(cwd), isLibrary: true }, work);
  } catch (error) {
    throw explain(error) ?? error;
  }
}

function requireText(value: unknown, option: string): string {
  if (typeof value === 'string') return value;
  throw new UserError(`the option "${option}" is missing.`, 'Give it as a string.');
}
