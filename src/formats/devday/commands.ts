import type { Command } from 'commander';
import { act, DATE_FLAG, define } from '../../cli/define.ts';
import { reportWritten } from '../../cli/reports.ts';
import type { Draft, LogEdit, LogFormat } from '../../core/format.ts';
import { isLogCommit, isOwnPath } from '../../core/log-commit.ts';
import { listLogFiles } from '../../core/logs.ts';
import { openProject, type Project } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { type Commit, isAuthoredBy, readCommits } from '../../git/commits.ts';
import { userIdentity } from '../../git/config.ts';
import { currentBranch, defaultBranchName } from '../../git/refs.ts';
import { uncommittedFiles } from '../../git/worktree.ts';
import { must, unique } from '../../system/collections.ts';
import { BLANK, sameCommand } from '../../system/command.ts';
import { type ExitCode, UserError } from '../../system/errors.ts';
import { readText } from '../../system/read-files.ts';
import { compare } from '../../system/text.ts';
import { DAY_SECONDS, localDate, localTime } from '../../system/time.ts';
import { flagsToAnswers, requireText } from '../../write/answers.ts';
import { editLogs } from '../../write/edit-logs.ts';
import { describeCommits } from '../../write/facts.ts';
import { addCheckpoint, createConfig, findDayFile, openDay } from './checkpoint.ts';
import { dateOfFile, parseDevDay } from './parse.ts';
import { updateReport } from './report.ts';
import { loadDevdaySettings } from './settings.ts';

const MAX_RECENT = 10;
const MAX_EARLIER_DAYS = 30;

export function defineDay(program: Command): void {
  const parent = define(
    program,
    'day',
    [
      'write to the DevDay log, which has a file for each day',
      "A day's file holds checkpoints (timed notes on what is happening) and a report of the day.",
    ],
    "day note 'Retries work'",
  );
  const noteHelp = [
    "add a checkpoint to today's file",
    "A checkpoint holds your text, and lists your commits since today's previous checkpoint.",
  ];
  define(parent, 'note <text...>', noteHelp, "day note 'Retries work' --next 'Add jitter'")
    .option('--next <text>', 'what should be done next')
    .option('--decision <text>', 'a decision that you made')
    .option('--why <text>', 'the reason for that decision')
    .option('--impact <text>', 'what follows from that decision')
    .action(act(note));
  const reportHelp = [
    "write or update the report in a day's file",
    "The day's checkpoints are kept as they are.",
  ];
  define(parent, 'report', reportHelp, "day report --flow 'Steady'")
    .option(...DATE_FLAG)
    .option('--flow <text>', 'how the work went, for the Session Quality section')
    .option('--blockers <text>', 'what held you up, for the same section')
    .option('--overall <text>', 'how the day was overall, for the same section')
    .action(act(report));
}

async function note(words: string[], options: Record<string, unknown>): Promise<ExitCode> {
  const { project, format } = await openDevday();
  const motivation = await requireText('the note', words.join(' '));
  const answers = await flagsToAnswers(options, ['next', 'decision', 'why', 'impact']);
  if (!answers.decision && (answers.why || answers.impact)) {
    const remedy = `Run: ${sameCommand({ flags: { decision: BLANK } })}`;
    throw new UserError('--why and --impact can be used only with --decision.', remedy);
  }
  const [identity, branch, changed] = await Promise.all([
    userIdentity(project),
    currentBranch(project),
    uncommittedFiles(project, ['.']),
  ]);
  const own = (await workSince(project, Date.now() / 1000 - DAY_SECONDS)).filter(
    (commit) => identity === undefined || isAuthoredBy(commit, identity),
  );
  const recent = await describeCommits(project, own.slice(-MAX_RECENT));
  const settings = loadDevdaySettings(project);
  return write(project, format, (read) => {
    const now = new Date();
    const today = read(findDayFile(settings, localDate(now), read)) ?? '';
    const commits = recent.filter(({ short }) => !today.includes(`- \`${short}\``));
    const touched = unique([...changed.map(({ path }) => path), ...commits.flatMap(({ files }) => files)]);
    const files = touched.filter((path) => !isOwnPath(project, path));
    const checkpoint = { now, branch, commits, files, answers: { ...answers, motivation } };
    return addCheckpoint(settings, checkpoint, read);
  });
}

async function report(options: { date?: string }): Promise<ExitCode> {
  const { project, format } = await openDevday();
  const { date = localDate() } = options;
  const settings = loadDevdaySettings(project);
  const quality = await flagsToAnswers(options, ['flow', 'blockers', 'overall']);
  const work = (await workSince(project, Date.parse(date) / 1000 - DAY_SECONDS)).filter(
    ({ authorTime }) => localDate(new Date(authorTime * 1000)) === date,
  );
  const commits = (await describeCommits(project, work)).map((commit) => ({
    ...commit,
    time: localTime(new Date(commit.authorDate)),
  }));
  const earlier = listLogFiles(project, format)
    .map((path) => ({ path, date: must(dateOfFile(path)) }))
    .filter((file) => file.date < date)
    .sort((a, b) => compare(b.date, a.date))
    .slice(0, MAX_EARLIER_DAYS)
    .map(({ path }) => parseDevDay({ path, text: readText(project.root, path)?.text ?? '' }));
  const contents = { commits, earlier, quality };
  return write(project, format, (read) => {
    const path = findDayFile(settings, date, read);
    const apply = (text?: string) => updateReport(openDay(settings, path, date, text), contents);
    return { path, apply };
  });
}

async function openDevday(): Promise<{ project: Project; format: LogFormat }> {
  const project = await openProject();
  const format = openFormat(project, 'devday');
  return { project: { ...project, formats: [...project.formats, format] }, format };
}

/** Oldest first. Log commits are left out, so that committing a report does not change it. */
async function workSince(project: Project, seconds: number): Promise<Commit[]> {
  const commits = await readCommits(project, {
    revs: ['HEAD'],
    flags: ['--no-merges', '--reverse', `--max-age=${Math.max(0, Math.floor(seconds))}`],
  });
  return commits.filter((commit) => !isLogCommit(project, commit));
}

async function write(project: Project, format: LogFormat, edit: (read: Draft['read']) => LogEdit) {
  const defaultBranch = await defaultBranchName(project);
  const plan = (read: Draft['read']) => [
    edit(read),
    ...createConfig(loadDevdaySettings(project), new Date(), defaultBranch, read),
  ];
  return reportWritten(project, await editLogs(project, [{ format, plan }]));
}
