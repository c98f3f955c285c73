import { resolve } from 'node:path';
import type { Command } from 'commander';
import { act } from '../../../cli/define.ts';
import { scanLines } from '../../../core/markdown/lines.ts';
import type { Target } from '../../../core/path-match.ts';
import type { Workspace } from '../../../core/project.ts';
import { openRecords } from '../../../core/records/index.ts';
import { changedPaths } from '../../../git/history.ts';
import { stagedChanges } from '../../../git/worktree.ts';
import { headline } from '../../../read/found.ts';
import { findRelevant, matcherFor } from '../../../read/relevant.ts';
import { allRenames } from '../../../read/renames.ts';
import { command } from '../../../system/command.ts';
import { decode } from '../../../system/encoding.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { exists, readBytes, realPath, relativeTo } from '../../../system/read-files.ts';
import { wrap } from '../../../system/terminal/layout.ts';
import { print, printJson, proseWidth, style } from '../../../system/terminal/output.ts';
import { readStdin } from '../../../system/terminal/stdin.ts';
import { findDrift, readStack } from '../environment/stack.ts';
import { openDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { fieldOf, parseDebugLog } from '../parse.ts';
import { parseTrace } from '../traces.ts';
import { defineReading, type ListOptions, listFlags } from './options.ts';
import { entryJson, sourceOf } from './query.ts';

interface RelevantOptions extends ListOptions {
  staged?: boolean;
  diff?: string;
  trace?: string;
}

export function defineRelevant(dl: Command): void {
  const description = 'the entries about some files or folders, best first';
  const traceHelp = 'for the files in a JavaScript, Python or JVM stack trace; - reads standard input';
  listFlags(defineReading(dl, 'relevant [path...]', description, 'dl relevant src/api/pay.ts'))
    .option('--staged', 'for the staged files')
    .option('--diff <range>', 'for the files that differ, as in git diff')
    .option('--trace <file>', traceHelp)
    .action(act(relevant));
}

async function relevant(paths: string[], options: RelevantOptions): Promise<ExitCode> {
  const { workspace, format } = await openDebugLog(options.log);
  const { root, repo } = workspace;
  const targets = await gatherTargets(workspace, paths, options);
  const [query, renames] = await Promise.all([
    openRecords(workspace, [format]),
    repo ? allRenames(repo) : [],
  ]);
  const ranked = query((records) =>
    findRelevant(records, matcherFor(root, targets, renames), options.includeObsolete),
  );
  const targetPaths = targets.map(({ path }) => path);
  const stack = ranked.length > 0 ? readStack(root, targetPaths) : [];
  const hits = ranked.flatMap(({ record, reason }) => {
    const log = parseDebugLog(record, scanLines(record.text, 0, record.line));
    const driftOf = (entry: Entry) => findDrift(fieldOf(entry, 'Environment'), stack) ?? null;
    return log.entries.map((entry) => ({ log, entry, record, reason, otherVersion: driftOf(entry) }));
  });
  if (options.json) {
    const entries = hits.map(({ entry, record, reason, otherVersion }) => ({
      ...entryJson(entry),
      obsolete: record.obsolete,
      reason,
      otherVersion,
    }));
    printJson({ entries });
    return 0;
  }
  const blocks = hits.map(({ log, entry, record, reason, otherVersion }) => {
    const lines = options.full
      ? [sourceOf(log, entry), '']
      : [style.bold(headline(record)), ...wrap(record.rule ?? '', proseWidth(), '  ').filter(Boolean)];
    lines.push(style.dim(`  Matched: ${reason}`));
    if (otherVersion) lines.push(style.yellow(`  Other version: ${otherVersion}`));
    return lines.join('\n');
  });
  print(blocks.join('\n\n') || 'No entry is about those files.');
  return 0;
}

async function gatherTargets(workspace: Workspace, typed: string[], options: RelevantOptions) {
  const { staged, diff, trace } = options;
  if (typed.length === 0 && !staged && diff === undefined && trace === undefined) {
    const remedy = `For example: ${command('dl relevant --staged')}`;
    throw new UserError('name some paths, or use --staged, --diff or --trace.', remedy);
  }
  if ((staged || diff !== undefined) && !workspace.repo) {
    const message = '--staged and --diff need the log to be in a git repository.';
    throw new UserError(message, 'Name the paths instead.');
  }
  let targets = typed.flatMap((path) => typedTargets(workspace.root, path));
  if (staged) targets = targets.concat((await stagedChanges(workspace)).map(({ path }) => ({ path })));
  if (diff !== undefined)
    targets = targets.concat((await changedPaths(workspace, diff)).map((path) => ({ path })));
  return trace === undefined ? targets : targets.concat(parseTrace(readTrace(trace), workspace.root));
}

/** A path that does not exist in this folder may be meant from the root, or as a part of a longer path. */
function typedTargets(root: string, typed: string): Target[] {
  const path = relativeTo(realPath(root), resolve(realPath(process.cwd()), typed));
  if (path !== undefined && exists(typed)) return [{ path }];
  const asWritten = typed.replace(/^\.\/|\/$/g, '');
  const target = { path: asWritten, isFragment: !asWritten.includes('/') || !/\.\w+$/.test(asWritten) };
  return path === undefined || path === asWritten ? [target] : [{ path }, target];
}

function readTrace(file: string): string {
  if (file === '-') return readStdin();
  const bytes = readBytes(resolve(file), file);
  const remedy = 'Check the path after --trace, or pipe the trace in with --trace -';
  if (!bytes) throw new UserError(`${file}: no such file.`, remedy);
  return decode(file, bytes).text;
}
