import type { Problem } from '../core/lint/problems.ts';
import { problemLines } from '../core/lint/problems.ts';
import { commitCommand, looksLikeLogCommit } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { waiverFormat } from '../core/project.ts';
import { writeCommand, writerOf } from '../core/remedies.ts';
import { shasOf, shortSha } from '../git/commits.ts';
import { isDefined, must, unique } from '../system/collections.ts';
import { command, pasteQuote } from '../system/command.ts';
import { columns, limit } from '../system/terminal/layout.ts';
import { BRAND, style } from '../system/terminal/output.ts';
import { plural } from '../system/text.ts';
import { commitCells } from './commit-rows.ts';
import type { Reader } from './reader.ts';
import { commandAt, findReader, isAt } from './reader.ts';
import type { RecordElsewhere } from './records-elsewhere.ts';
import { findRecordsElsewhere } from './records-elsewhere.ts';
import { branchesFirst, reachedFrom, type Tip } from './scope.ts';
import { exemptHintLines } from './trivia/hint.ts';
import type { Judged, PushProblem, Verdict } from './verdict.ts';
import { isMissing, logsToAskFor } from './verdict.ts';

const MAX_COMMITS = 20;
const MAX_PROBLEMS = 20;

/** What pre-push says when the verdict is not ok. */
export async function blockedPushLines(project: Project, verdict: Verdict): Promise<string[]> {
  const blocks = project.config.gate.mode === 'block';
  const [first, ...rest] = await refusalLines(
    project,
    verdict,
    await findReader(project, !blocks || verdict.scope.hasUnrelated),
  );
  return [`${BRAND}: ${blocks ? 'push blocked' : 'warning'}. ${first}`, ...rest];
}

/** Why a verdict is not ok, ref by ref, each ending in commands to paste. */
export async function refusalLines(project: Project, verdict: Verdict, reader: Reader): Promise<string[]> {
  const unlisted = new Set(verdict.commits.filter(isMissing));
  const lines: string[] = [];
  for (const tip of branchesFirst(verdict.scope.tips)) {
    const reached = new Set(reachedFrom(tip.sha, verdict.scope.commits));
    for (const { commit, recordRevertedOn } of unlisted)
      if (recordRevertedOn === tip.sha) reached.add(commit);
    const missing = [...unlisted].filter((judged) => reached.has(judged.commit));
    if (missing.length === 0) continue;
    for (const judged of missing) unlisted.delete(judged);
    const rows = missing.map(({ commit, reason }) => [...commitCells(commit), style.red(reason)]);
    const total = plural(reached.size, 'commit');
    const share = missing.length === reached.size ? total : `${missing.length} of the ${total}`;
    lines.push(
      `${share} on ${tip.name} ${missing.length === 1 ? 'has' : 'have'} no record.`,
      ...limit(columns(rows), MAX_COMMITS),
      ...elsewhereLines(await findRecordsElsewhere(project, tip, missing), tip, reader),
      ...remedyLines(project, tip, missing, reader),
    );
  }
  return [...lines, ...(await exemptHintLines(project, verdict)), ...logProblemLines(verdict)];
}

function elsewhereLines(found: readonly RecordElsewhere[], tip: Tip, reader: Reader): string[] {
  if (found.length === 0) return [];
  const lines = found.map(
    ({ logCommit, branch }) =>
      `A record for it is in ${commitCells(logCommit).join(' ')}, ${branch ? `on ${branch}` : 'in the reflog'}.`,
  );
  const pick = () => `git cherry-pick ${found.map(({ logCommit }) => shortSha(logCommit.sha)).join(' ')}`;
  return [...lines, `Bring it back:  ${commandAt(reader, tip, pick)}`];
}

/** The commands that give these commits a record, each behind its label. */
export function remedyLines(
  project: Project,
  tip: Tip,
  missing: readonly Judged[],
  reader: Reader,
): string[] {
  const rows: string[][] = [];
  if (isAt(reader, tip)) {
    if (missing.some(({ commit }) => looksLikeLogCommit(project, commit)))
      rows.push(['If you amended a log commit:', command('fold')]);
    const uncommitted = unique(missing.flatMap((judged) => judged.uncommitted));
    const work = { commits: missing.map(({ commit }) => commit), branch: tip.branch };
    if (uncommitted.length > 0) rows.push(['Commit it:', commitCommand(project, uncommitted, work)]);
  }
  const toRevert = missing
    .filter(({ recordRevertedOn }) => recordRevertedOn)
    .map(({ commit }) => shortSha(commit.sha));
  if (toRevert.length > 0)
    rows.push([
      'Revert the work too:',
      commandAt(reader, tip, () => `git revert --no-edit ${toRevert.reverse().join(' ')}`),
    ]);
  const needing = missing.filter((judged) => judged.needs.length > 0);
  const [write, ...more] = writeCommands(needing, reader);
  if (write) rows.push([needing.length > 1 ? 'Write them:' : 'Write it:', commandAt(reader, tip, write)]);
  // With no branch, the first command has made one and switched to it.
  for (const spell of more) rows.push(['And:', tip.branch ? commandAt(reader, tip, spell) : spell()]);
  const [first] = needing;
  if (first) {
    const waive = () => writeCommand(waiverFormat(project), [shortSha(first.commit.sha)]);
    rows.push([needing.length > 1 ? 'Or waive one:' : 'Or waive it:', commandAt(reader, tip, waive)]);
  }
  const remark = style.dim('# or push it together with the branch');
  if (tip.isTag) rows.push(['Then move the tag:', `git tag --force ${pasteQuote(tip.name)} ${remark}`]);
  return columns(rows, '');
}

/** One command for the primary log, and then one for each fix. */
function writeCommands(needing: readonly Judged[], { isPerson, namesCommits }: Reader): (() => string)[] {
  const formats = unique(needing.flatMap(({ needs }) => logsToAskFor(needs)));
  const commands: (() => string)[] = [];
  for (const format of formats.sort((a, b) => Number(a.role === 'fix') - Number(b.role === 'fix'))) {
    const commits = needing
      .filter(({ needs }) => logsToAskFor(needs).includes(format))
      .map(({ commit }) => commit);
    const shas = shasOf(commits).map(shortSha);
    const add = (args: string[]) =>
      commands.push(() => (isPerson ? command(writerOf(format), args) : writeCommand(format, args, commits)));
    // At a terminal, `draft` goes on to ask about each fix.
    const isAskedByDraft = isPerson && !namesCommits && formats.length > 1;
    if (format.role !== 'fix') add(namesCommits ? shas : []);
    else if (!isAskedByDraft) for (const sha of shas.slice(0, MAX_COMMITS)) add([sha]);
  }
  return commands;
}

export function warningLines({ warnings }: Verdict): string[] {
  const isLost = ({ rule }: Problem) => rule === 'entry-lost';
  const messages = warnings.map(({ message }) => message);
  return [
    ...limit(messages, MAX_PROBLEMS),
    ...problemRemedyLines('To keep its lesson:', warnings.filter(isLost)),
    ...problemRemedyLines(
      'To write a record:',
      warnings.filter((each) => !isLost(each)),
    ),
  ];
}

function problemRemedyLines(label: string, problems: readonly PushProblem[]): string[] {
  return unique(problems.map(({ remedy }) => remedy).filter(isDefined)).map(
    (remedy) => `${label}  ${remedy}`,
  );
}

function logProblemLines({ problems, scope }: Verdict): string[] {
  const secrets = problems.filter((problem) => problem.commit);
  const invalid = problems.filter((problem) => !problem.commit && !problem.explanation);
  const lines = problems.flatMap(({ explanation = [] }) => explanation);
  if (invalid.length > 0) {
    lines.push(
      `These commits add ${plural(invalid.length, 'error')} to the logs.`,
      ...limit(problemLines(invalid, '  '), MAX_PROBLEMS),
      ...problemRemedyLines('Put it back:', invalid),
      `Correct them and commit. To check:  ${command('lint')}`,
    );
  }
  const oldest = scope.commits.findLast((commit) => secrets.some((problem) => problem.commit === commit));
  if (!oldest) return lines;
  const located = (problem: PushProblem) => ({
    ...problem,
    file: `${shortSha(must(problem.commit).sha)}:${problem.file}`,
  });
  return [
    ...lines,
    `These commits add ${plural(secrets.length, 'secret')} to the logs. Removing one in a later commit leaves it in the history.`,
    ...limit(problemLines(secrets.map(located), '  '), MAX_PROBLEMS),
    `Remove it from the commit that added it:  git rebase -i ${oldest.parents.length > 0 ? `${shortSha(oldest.sha)}^` : '--root'}`,
  ];
}
