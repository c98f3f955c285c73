import type { Command } from 'commander';
import { Option } from 'commander';
import { acceptAnswers } from '../../../cli/answers-flag.ts';
import type { JsonOption } from '../../../cli/define.ts';
import { act, define, JSON_FLAG, NO_COMMIT_FLAG, repeated } from '../../../cli/define.ts';
import type { LogEdit, LogFormat } from '../../../core/format.ts';
import type { Project } from '../../../core/project.ts';
import type { Commit } from '../../../git/commits.ts';
import { readBySha, shortSha } from '../../../git/commits.ts';
import { BLANK, command, sameCommand } from '../../../system/command.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { UserError } from '../../../system/errors.ts';
import { fromRoot } from '../../../system/read-files.ts';
import { print } from '../../../system/terminal/output.ts';
import { plural, quoted } from '../../../system/text.ts';
import { flagsToAnswers } from '../../../write/answers.ts';
import { saveLogs } from '../../../write/commit-logs.ts';
import { describeResult } from '../../../write/describe-result.ts';
import { refuseMidOperation } from '../../../write/open-operation.ts';
import { entryFinder, keyOf } from '../guards/entry-key.ts';
import type { Guard, GuardFile } from '../guards/file.ts';
import { guardName, meaningOf, newGuardFile } from '../guards/file.ts';
import type { PatternOptions } from '../guards/flags.ts';
import { patternFlags, readPatterns } from '../guards/flags.ts';
import type { Condition, Pattern } from '../guards/match.ts';
import { describePattern, withoutSpace } from '../guards/match.ts';
import { describeGuard } from '../guards/messages.ts';
import { guardsOf, readGuardFiles } from '../guards/on-disk.ts';
import { holdsAtHead, proveGuard, proveReplacement, readEntryFix } from '../guards/prove.ts';
import type { OpenedLog } from '../open.ts';
import { readDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { entryName, normaliseId } from '../parse.ts';
import { isPending } from '../pending/names.ts';
import { DEBUG_LOG } from '../vocabulary.ts';
import { listGuards } from './list-guards.ts';
import { openOwnLog } from './own-log.ts';

interface GuardOptions extends PatternOptions, JsonOption {
  file?: string[];
  remove?: boolean;
  only?: string;
  reason?: string;
  commit: boolean;
  log?: string;
}

/** An entry, with all that is on disk about guards. */
interface GuardedEntry {
  project: Project;
  format: LogFormat;
  log: OpenedLog;
  entry: Entry;
  files: GuardFile[];
}

export function defineGuard(dl: Command): void {
  const description = [
    'block any push that undoes a fix',
    'A guard names text that must stay in the fixed files (--require), or stay out of them (--forbid).',
    'This adds, replaces or removes the guard of an entry, and commits. With no flags, it lists the guards.',
  ];
  const example = "dl guard DL-001 --require 'Idempotency-Key'";
  const subcommand = patternFlags(define(dl, 'guard [id]', description, example))
    .option(
      '--file <path>',
      "look for the text only in this file; repeatable (default: the entry's files)",
      repeated,
    )
    .option('--reason <text>', 'why the guard is replaced or removed')
    .addOption(
      new Option('--remove', 'remove the guard, and keep the entry').conflicts(['require', 'forbid', 'file']),
    )
    .option('--only <name|text>', 'which guard to replace or remove (default: those that are broken)')
    .addOption(new Option(...JSON_FLAG).conflicts(['require', 'forbid', 'remove']))
    .option(...NO_COMMIT_FLAG)
    .action(act(runGuard));
  acceptAnswers(subcommand);
}

async function runGuard(id: string | undefined, options: GuardOptions): Promise<ExitCode> {
  const { project, format } = await openOwnLog(options);
  const log = readDebugLog(project);
  if (!log)
    throw new UserError(
      `${DEBUG_LOG} does not exist, so there is no entry to guard.`,
      `To write the first entry: ${command('dl add')}`,
    );
  const patterns = await readPatterns(options);
  const { reason } = await flagsToAnswers(
    options,
    ['reason'],
    [{ key: 'reason', label: 'Reason', required: true }],
  );
  const entry = id === undefined ? undefined : findEntry(log, id);
  if (patterns.length === 0 && !options.remove) {
    if (reason || options.only || options.file)
      throw new UserError(
        'these flags do not say how to change the guard.',
        'Add --require <text>, --forbid <text> or --remove.',
      );
    return listGuards(project, log, entry, options);
  }
  if (!entry) throw new UserError('name the entry, such as DL-001.', `List them: ${command('dl query')}`);
  if (entry.obsolete)
    throw new UserError(
      `${entry.id} is superseded, so its guards no longer apply.`,
      `Guard the entry that replaced it. To find that: ${command('dl query', [], { text: entry.id })}`,
    );
  if (!reason && (options.remove || options.only))
    throw new UserError(
      'replacing or removing a guard needs a reason.',
      `Run: ${sameCommand({ flags: { reason: BLANK } })}`,
    );
  if (options.commit) refuseMidOperation(project);

  const guarded = { project, format, log, entry, files: readGuardFiles(project.root).files };
  const named = (options.file ?? []).map((path) => fromRoot(project.root, path));
  if (reason) await endGuards(guarded, patterns, named, reason, options);
  else await addGuards(guarded, patterns, named, options);
  return 0;
}

function findEntry(log: OpenedLog, typed: string): Entry {
  const id = normaliseId(typed);
  const [entry, repeat] = log.entries().filter((each) => each.id === id);
  if (!entry) throw new UserError(`the log has no entry ${quoted(id)}.`, `List them: ${command('dl query')}`);
  if (repeat)
    throw new UserError(`two entries have the number ${id}.`, `Repair that first: ${command('dl renumber')}`);
  return entry;
}

async function addGuards(guarded: GuardedEntry, patterns: Pattern[], named: string[], options: GuardOptions) {
  const { project, log, entry, files } = guarded;
  const standing = guardsOf(entry, log.entries(), files);
  const hint =
    standing.length > 0 ? `To replace its guard: ${sameCommand({ flags: { reason: BLANK } })}` : undefined;
  const narrowed = await readEntryFix(guarded, named);
  // Files that the fix did not have are where its code has moved since.
  const movedTo = named.length > 0 && narrowed.paths.length === 0 ? named : undefined;
  const fix = movedTo ? await readEntryFix(guarded) : narrowed;
  const known = new Set(standing.map((each) => meaningOf({ ...each, entry: keyOf(entry) })));
  const conditions: Condition[] = [];
  for (const pattern of patterns) {
    const condition = await proveGuard(project, pattern, fix, { hint, movedTo });
    if (!known.has(meaningOf({ entry: keyOf(entry), condition }))) conditions.push(condition);
  }
  if (conditions.length === 0)
    return print(`${entryName(entry)} has that guard already. Nothing was changed.`);
  const edits = conditions.map((condition) =>
    newGuardFile({ entry: keyOf(entry), condition, ends: [], reason: undefined }, `guard ${titleOf(entry)}`),
  );
  const saved = await save(guarded, edits, options);
  const proof = `The check fails before ${shortSha(fix.sha)}, and passes on that fix.`;
  print(...conditions.map((condition) => `${describeGuard(entry, condition)} ${proof}`), ...saved);
}

/** Removes guards, or with `patterns`, replaces them. */
async function endGuards(
  guarded: GuardedEntry,
  patterns: Pattern[],
  named: string[],
  reason: string,
  options: GuardOptions,
) {
  const { project, entry } = guarded;
  const ended = await chooseGuards(guarded, options);
  const conditions: Condition[] = [];
  if (patterns.length > 0) {
    const fix = await readEntryFix(guarded);
    const known = ended.flatMap(({ condition }) => condition.files);
    for (const pattern of patterns)
      conditions.push(await proveReplacement(project, pattern, fix, known, named));
  }
  const title = `${options.remove ? 'remove' : 'replace'} a guard of ${titleOf(entry)}`;
  const ends = ended.map(({ path }) => guardName(path));
  const edits = (options.remove ? [undefined] : conditions).map((condition) =>
    newGuardFile({ entry: keyOf(entry), condition, ends, reason }, title),
  );
  const saved = await save(guarded, edits, options);
  print(
    ...ended.map(
      ({ condition }) => `${entryName(entry)} no longer ${describePattern(condition)}. Its lesson stays.`,
    ),
    ...conditions.map(
      (condition) => `${describeGuard(entry, condition)} The check fails before the fix, and passes on HEAD.`,
    ),
    ...saved,
  );
}

/** The guard that `--only` names, else the broken ones, else the only one. */
async function chooseGuards(
  { project, log, entry, files }: GuardedEntry,
  { only, remove }: GuardOptions,
): Promise<Guard[]> {
  const guards = guardsOf(entry, log.entries(), files);
  const listThem = `List its guards: ${command('dl guard', [entry.id])}`;
  if (only !== undefined) {
    const named = guards.filter(
      ({ path, condition }) =>
        guardName(path) === only || withoutSpace(condition.text) === withoutSpace(only),
    );
    if (named.length > 0) return named;
    throw new UserError(`--only names no guard of ${entryName(entry)}.`, listThem);
  }
  if (guards.length === 0) {
    // A guard that was removed may get its replacement later.
    const find = entryFinder(log.entries());
    if (!remove && files.some((file) => find(file.entry) === entry)) return [];
    throw new UserError(
      `${entryName(entry)} has no guard.`,
      remove ? listThem : `Add one: ${sameCommand({ flags: { reason: false } })}`,
    );
  }
  const broken: Guard[] = [];
  for (const each of guards) if (!(await holdsAtHead(project, each))) broken.push(each);
  if (broken.length > 0) return broken;
  if (guards.length === 1) return guards;
  throw new UserError(
    `${entryName(entry)} has ${plural(guards.length, 'guard')}, and none is broken. Name one.`,
    guards.map(({ condition }) => sameCommand({ flags: { only: condition.text } })).join('\n'),
  );
}

async function save(
  { project, format }: GuardedEntry,
  edits: LogEdit[],
  { commit }: GuardOptions,
): Promise<string[]> {
  // The log commit takes its sign-off and ticket from the work beneath it.
  const commits: Commit[] = await readBySha(project, ['HEAD']);
  const planned = [{ format, commits, plan: () => edits }];
  const result = await saveLogs(project, planned, commit);
  return describeResult(project, result, { commits }, false);
}

function titleOf(entry: Entry): string {
  return isPending(entry) ? entry.title : `${entry.id}, ${entry.title}`;
}
