import { resolve } from 'node:path';
import type { Command } from 'commander';
import { act } from '../../../cli/define.ts';
import { readInput } from '../../../cli/read-input.ts';
import { staleLines } from '../../../cli/stale-lines.ts';
import { scanLines } from '../../../core/markdown/lines.ts';
import type { Target } from '../../../core/path-match.ts';
import type { Workspace } from '../../../core/project.ts';
import { placeOf } from '../../../core/record.ts';
import type { Records } from '../../../core/records/index.ts';
import { openRecords } from '../../../core/records/index.ts';
import { changedPaths } from '../../../git/history.ts';
import { stagedChanges } from '../../../git/worktree.ts';
import { headline } from '../../../read/found.ts';
import type { Ranked } from '../../../read/relevant.ts';
import { findCurrent, findRelevant, matcherFor } from '../../../read/relevant.ts';
import { allRenames } from '../../../read/renames.ts';
import { markStale } from '../../../read/stale.ts';
import { groupBy, must } from '../../../system/collections.ts';
import { command } from '../../../system/command.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { exists, realPath, relativeTo } from '../../../system/read-files.ts';
import { wrap } from '../../../system/terminal/layout.ts';
import { print, printJson, proseWidth, style } from '../../../system/terminal/output.ts';
import { findDrift, readStack } from '../environment/stack.ts';
import { openDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { fieldOf, parseDebugLog } from '../parse.ts';
import { findBySymptom } from '../symptoms.ts';
import { findErrorLines, parseTrace } from '../traces.ts';
import { defineReading, type ListOptions, listFlags } from './options.ts';
import { entryJson, sourceOf } from './query.ts';

interface RelevantOptions extends ListOptions {
  staged?: boolean;
  diff?: string;
  trace?: string;
}

export function defineRelevant(dl: Command): void {
  const description = [
    'find the entries about some files, or about an error',
    'The best matches come first.',
  ];
  const traceHelp =
    'match the error message and the JavaScript, Python or JVM stack trace in this file; give - for standard input';
  listFlags(defineReading(dl, 'relevant [path...]', description, 'dl relevant src/api/pay.ts'))
    .option('--staged', 'use the staged files')
    .option('--diff <range>', 'use the files that "git diff <range>" lists')
    .option('--trace <file>', traceHelp)
    .action(act(relevant));
}

async function relevant(paths: string[], options: RelevantOptions): Promise<ExitCode> {
  const { workspace, format } = await openDebugLog(options.log);
  const { root, repo } = workspace;
  const trace = options.trace === undefined ? '' : readInput('trace', options.trace).text;
  const targets = [...(await gatherTargets(workspace, paths, options)), ...parseTrace(trace, root)];
  const [query, renames] = await Promise.all([
    openRecords(workspace, [format]),
    repo ? allRenames(repo) : [],
  ]);
  const ranked = query((records) => {
    const byFile = findRelevant(records, matcherFor(root, targets, renames), options.includeObsolete);
    return trace ? addSymptoms(records, byFile, trace, options.includeObsolete) : byFile;
  });
  const targetPaths = targets.map(({ path }) => path);
  // `stale` compares versions around the entry's own files. This compares them around the files that were asked about.
  const stack = ranked.length > 0 ? readStack(root, targetPaths) : [];
  const hits = (await markStale(workspace, ranked)).flatMap(({ record, reason, stale }) => {
    const log = parseDebugLog(record, scanLines(record.text, 0, record.line));
    const driftOf = (entry: Entry) => findDrift(fieldOf(entry, 'Environment'), stack) ?? null;
    return log.entries.map((entry) => ({ log, entry, record, reason, stale, otherVersion: driftOf(entry) }));
  });
  if (options.json) {
    const entries = hits.map(({ entry, record, reason, stale, otherVersion }) => ({
      ...entryJson(entry),
      obsolete: record.obsolete,
      reason,
      otherVersion,
      ...(stale && { stale }),
    }));
    printJson({ entries });
    return 0;
  }
  const blocks = hits.map(({ log, entry, record, reason, stale, otherVersion }) => {
    const lines = options.full
      ? [sourceOf(log, entry), '']
      : [style.bold(headline(record)), ...wrap(record.rule ?? '', proseWidth(), '  ').filter(Boolean)];
    lines.push(style.dim(`  Matched: ${reason}`));
    lines.push(...staleLines(stale ?? otherVersion ?? undefined));
    return lines.join('\n');
  });
  print(blocks.join('\n\n') || `No entry is about ${trace ? 'that error or its' : 'those'} files.`);
  return 0;
}

/** An entry that matches by both its files and its Symptom ranks above one that matches by either. */
function addSymptoms(records: Records, byFile: Ranked[], trace: string, keepObsolete = false): Ranked[] {
  const bySymptom: Ranked[] = [];
  for (const hit of findBySymptom(records, findErrorLines(trace))) {
    const current = findCurrent(records, hit.record);
    if (current === hit.record || keepObsolete) bySymptom.push(hit);
    if (current && current !== hit.record)
      bySymptom.push({ ...hit, record: current, reason: `supersedes ${hit.record.id}: ${hit.reason}` });
  }
  return [...groupBy([...byFile, ...bySymptom], ({ record }) => placeOf(record)).values()]
    .map((hits) => ({
      ...must(hits[0]),
      score: hits.reduce((sum, { score }) => sum + score, 0),
      reason: hits.map(({ reason }) => reason).join('; '),
    }))
    .sort((a, b) => b.score - a.score);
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
  return targets;
}

/** A path that does not exist in this folder may be meant from the root, or as a part of a longer path. */
function typedTargets(root: string, typed: string): Target[] {
  const path = relativeTo(realPath(root), resolve(realPath(process.cwd()), typed));
  if (path !== undefined && exists(typed)) return [{ path }];
  const asWritten = typed.replace(/^\.\/|\/$/g, '');
  const target = { path: asWritten, isFragment: !asWritten.includes('/') || !/\.\w+$/.test(asWritten) };
  return path === undefined || path === asWritten ? [target] : [{ path }, target];
}
