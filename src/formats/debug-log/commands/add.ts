import { isAbsolute, join } from 'node:path';
import { type Command, Option } from 'commander';
import { acceptAnswers } from '../../../cli/answers-flag.ts';
import { AMEND_FLAG, act, define, NO_COMMIT_FLAG, repeated } from '../../../cli/define.ts';
import type { Project } from '../../../core/project.ts';
import { listOf } from '../../../core/questions.ts';
import { judgeWaiting } from '../../../gate/judge.ts';
import { unexplainedFixes } from '../../../gate/waiting.ts';
import { type Commit, oldestFirst, pathsOf, readBySha, readNamed } from '../../../git/commits.ts';
import { resolveCommits } from '../../../git/objects.ts';
import { command, sameCommand } from '../../../system/command.ts';
import { attempt, type ExitCode, UserError } from '../../../system/errors.ts';
import { exists, fromRoot } from '../../../system/read-files.ts';
import { print } from '../../../system/terminal/output.ts';
import { quoted } from '../../../system/text.ts';
import type { CommitOptions } from '../../../write/amend.ts';
import { shouldAmend } from '../../../write/amend.ts';
import { answerFromMessages, flagsToAnswers } from '../../../write/answers.ts';
import { answerEntry, beginEntry, finishEntries } from '../../../write/entry.ts';
import { catchInterrupt } from '../../../write/interview.ts';
import { earlierFixLines } from '../../../write/menus.ts';
import { refuseMidOperation } from '../../../write/open-operation.ts';
import { hasReflection } from '../clusters.ts';
import { stubsOf } from '../compose.ts';
import { citationsOf } from '../fields.ts';
import type { PatternOptions } from '../guards/flags.ts';
import { patternFlags, readPatterns } from '../guards/flags.ts';
import type { Condition, Pattern } from '../guards/match.ts';
import { proveGuard, readFix } from '../guards/prove.ts';
import { withGuards } from '../guards/with-entry.ts';
import { readDebugLog } from '../open.ts';
import { normaliseId } from '../parse.ts';
import { answersManyIterations } from '../questions.ts';
import { CATEGORIES, SEVERITIES, TRACKS } from '../vocabulary.ts';
import { openOwnLog } from './own-log.ts';

const ANSWER_FLAGS = [
  'title',
  'tag',
  'severity',
  'category',
  'environment',
  'file',
  'symptom',
  'context',
  'fix',
  'rule',
  'why',
  'iterations',
  'reflection',
  'artifact',
  'incident',
  'stub',
];

const ADD_REFLECTION =
  'This fix took many attempts. Before you push, say in its Root Cause Context which assumption was wrong.';

type AddOptions = CommitOptions &
  PatternOptions & { log?: string; stub?: string; file?: string[] } & Record<string, unknown>;

export function defineAdd(dl: Command): void {
  const description = [
    'write and commit the entry for a bug fix',
    'It is for the commit that you name, or else for the newest fix that has no entry.',
    'At a terminal, leave out the flags to be asked.',
    'A guard (--require or --forbid) is optional: it blocks a later push that undoes the fix.',
  ];
  const example = `dl add --severity Incident --category 'Race Condition' --symptom 'Charged twice' \\
    --context 'A retry repeated a POST that had succeeded' \\
    --rule 'Send an idempotency key with every retried POST.' --why 'A timeout hides a success.'`;
  const tagHelp = `repeat it to give a track (${TRACKS.join(', ')}) and a subject, such as Retry (default: from the project and the fix)`;
  const subcommand = define(dl, 'add [rev]', description, example)
    .option('--title <text>', "the entry's title (default: the commit's subject)")
    .option('--tag <tag>', tagHelp, repeated)
    .option('--severity <name>', `how the bug showed; repeatable: ${SEVERITIES.join(', ')}`, repeated)
    .option('--category <name>', `the kind of root cause: ${CATEGORIES.join(', ')}`)
    .option('--environment <text>', "SDK, library and OS versions (default: from the project's manifests)")
    .option(
      '--file <path>',
      "a file that the lesson applies to; repeatable (default: the commit's files)",
      repeated,
    )
    .option('--symptom <text>', 'what was seen to go wrong')
    .option('--context <text>', 'the root cause: why the bug happened')
    .addOption(
      new Option('--from-message', 'use the body of the commit message as the root cause').conflicts(
        'context',
      ),
    )
    .option('--fix <text>', "what was changed (default: the commit's subject)")
    .option('--rule <text>', 'the lesson: a rule that keeps the bug from coming back')
    .option('--why <text>', 'why that rule matters')
    .option('--iterations <count>', 'how many attempts failed (default: 0)')
    .option('--reflection <text>', 'what was tried and failed, and which assumption was wrong')
    .option('--artifact <path>', 'a file with more detail, for the entry to link to')
    .addOption(
      new Option(
        '--incident',
        'create .debug-log/incidents/DL-NNN.md for a longer account, and link to it',
      ).conflicts('artifact'),
    )
    .option('--stub <id>', 'the unfinished entry to fill in (default: the one for this commit)', normaliseId)
    .option(...AMEND_FLAG)
    .option(...NO_COMMIT_FLAG)
    .action(act(add));
  acceptAnswers(patternFlags(subcommand));
}

async function add(rev: string | undefined, options: AddOptions): Promise<ExitCode> {
  const { project, format } = await openOwnLog(options);
  if (options.commit) refuseMidOperation(project);
  const file = options.file?.map((path) => withoutRoot(project, path));
  const given = await flagsToAnswers({ ...options, file, incident: options.incident && 'yes' }, ANSWER_FLAGS);
  const patterns = await readPatterns(options);
  const commits = await chooseCommits(project, rev, options.stub);
  const guards = await proveGuards(project, patterns, commits, listOf(given, 'file'));
  if (options.amend) await shouldAmend(project, commits, true); // refuses before anything is asked
  if (options.fromMessage) Object.assign(given, await answerFromMessages(commits, 'context'));
  print(...(await earlierFixLines(project, commits)));
  const finished = await catchInterrupt(async () => {
    const entry = await answerEntry(project, await beginEntry(project, format, commits), given);
    print(...(await finishEntries(project, [{ ...entry, format: withGuards(format, guards) }], options)));
    const { reflection, context = '' } = entry.answers;
    if (answersManyIterations(entry.answers) && !reflection && !hasReflection(context)) print(ADD_REFLECTION);
  });
  return finished ? 0 : 1;
}

/** Agents name files by absolute paths or with backslashes, which would mean nothing in another clone. */
function withoutRoot({ root }: Project, path: string): string {
  const slashed = path.replaceAll('\\', '/');
  if (isAbsolute(slashed)) return attempt(() => fromRoot(root, path)) || path;
  return attempt(() => exists(join(root, path))) ? path : slashed;
}

/** This comes before any question, so that the author does not type answers and then get a refusal. */
async function proveGuards(project: Project, patterns: Pattern[], commits: Commit[], files: string[]) {
  const guards: Condition[] = [];
  if (patterns.length === 0) return guards;
  const fix = await readFix(project, commits, files.length > 0 ? files : commits.flatMap(pathsOf));
  for (const pattern of patterns) guards.push(await proveGuard(project, pattern, fix));
  return guards;
}

/** The named commit, else those that the stub cites, else the newest fix. */
async function chooseCommits(project: Project, rev: string | undefined, stub?: string): Promise<Commit[]> {
  const cited = stub === undefined ? [] : citedByStub(project, stub);
  if (rev !== undefined) return readNamed(project, [rev]);
  const commits = await readBySha(project, [...(await resolveCommits(project, cited)).values()]);
  return commits.length > 0 ? oldestFirst(commits) : [await newestFix(project)];
}

function citedByStub(project: Project, id: string): string[] {
  const entries = readDebugLog(project)?.entries() ?? [];
  const stub = stubsOf({ entries }).find((entry) => entry.id === id);
  if (stub) return citationsOf(stub).map(({ sha }) => sha);
  throw new UserError(`the log has no stub ${quoted(id)}.`, `List what is unfinished: ${command('dl lint')}`);
}

async function newestFix(project: Project): Promise<Commit> {
  const fixes = unexplainedFixes(project, await judgeWaiting(project));
  const newest = fixes.findLast(({ fix }) => fix === 'declared') ?? fixes.at(-1);
  if (newest) return newest.commit;
  const remedy = `Name the commit: ${sameCommand({ args: ['HEAD'] })}`;
  throw new UserError('no unpushed fix on this branch lacks an entry.', remedy);
}
