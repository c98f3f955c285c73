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
import { fieldOf, parseDebugLog } from '../parse.ts';
import { entryJson, sourceOf } from '../query.ts';
import { parseTrace } from '../traces.ts';
import { defineReading, type ListOptions, listFlags } from './options.ts';

interface RelevantOptions extends ListOptions {
  staged?: boolean;
  diff?: string;
  trace?: string;
}

export function defineRelevant(dl: Command): void {
  listFlags(
    defineReading(
      dl,
      'relevant [path...]',
      'the entries about some files or folders, best first',
      'dl relevant src/api/pay.ts',
    ),
  )
    .option('--staged', 'for the staged files')
    .option('--diff <range>', 'for the files that differ, as in git diff')
    .option(
      '--trace <file>',
      'for the files in a JavaScript, Python or JVM stack trace; - reads standard input',
    )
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
  const stack =
    ranked.length > 0
      ? readStack(
          root,
          targets.map(({ path }) => path),
        )
      : [];
  const hits = ranked.flatMap(({ record, reason }) => {
    const log = parseDebugLog(record, scanLines(record.text, 0, record.line));
    return log.entries.map((entry) => ({
      log,
      entry,
      record,
      reason,
      drift: findDrift(fieldOf(entry, 'Environment'), stack),
    }));
  });
  if (options.json) {
    printJson({
      entries: hits.map(({ entry, reason, drift }) => ({
        ...entryJson(entry),
        reason,
        otherVersion: drift ?? null,
      })),
    });
    return 0;
  }
  const blocks = hits.map(({ log, entry, record, reason, drift }) => [
    ...(options.full
      ? [sourceOf(log, entry), '']
      : [style.bold(headline(record)), ...wrap(record.rule ?? '', proseWidth(), '  ').filter(Boolean)]),
    style.dim(`  Matched: ${reason}`),
    ...(drift ? [style.yellow(`  Other version: ${drift}`)] : []),
  ]);
  print(blocks.map((lines) => lines.join('\n')).join('\n\n') || 'No entry is about those files.');
  return 0;
}

async function gatherTargets(
  workspace: Workspace,
  typed: string[],
  { staged, diff, trace }: RelevantOptions,
): Promise<Target[]> {
  if (typed.length === 0 && !staged && diff === undefined && trace === undefined) {
    throw new UserError(
      'name some paths, or use --staged, --diff or --trace.',
      `For example: ${command('dl relevant --staged')}`,
    );
  }
  if ((staged || diff !== undefined) && !workspace.repo)
    throw new UserError(
      '--staged and --diff need the log to be in a git repository.',
      'Name the paths instead.',
    );
  const changed = [
    ...(staged ? (await stagedChanges(workspace)).map(({ path }) => path) : []),
    ...(diff === undefined ? [] : await changedPaths(workspace, diff)),
  ];
  const frames = trace === undefined ? [] : parseTrace(readTrace(trace), workspace.root);
  return [
    ...typed.flatMap((path) => typedTargets(workspace.root, path)),
    ...changed.map((path) => ({ path })),
    ...frames,
  ];
}

/** A path that is no file here may count from the root, or be a part of one. */
function typedTargets(root: string, typed: string): Target[] {
  const path = relativeTo(realPath(root), resolve(realPath(process.cwd()), typed));
  if (path !== undefined && exists(typed)) return [{ path }];
  const asWritten = typed.replace(/^\.\/|\/$/g, '');
  return [
    ...(path === undefined || path === asWritten ? [] : [{ path }]),
    { path: asWritten, isFragment: !asWritten.includes('/') || !/\.\w+$/.test(asWritten) },
  ];
}

function readTrace(file: string): string {
  if (file === '-') return readStdin();
  const bytes = readBytes(resolve(file), file);
  if (!bytes)
    throw new UserError(
      `${file}: no such file.`,
      'Check the path after --trace, or pipe the trace in with --trace -',
    );
  return decode(file, bytes).text;
}
