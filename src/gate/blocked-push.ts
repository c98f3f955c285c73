import { problemLines } from '../core/lint/report.ts';
import { commitCommand, looksLikeLogCommit } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { askCommand, writeCommand } from '../core/remedies.ts';
import { shortSha } from '../git/commits.ts';
import { checkedOutBranches, currentBranch, headSha } from '../git/refs.ts';
import { unique } from '../system/collections.ts';
import { BLANK, command, shellQuote } from '../system/command.ts';
import { columns, limit } from '../system/terminal/layout.ts';
import { style } from '../system/terminal/output.ts';
import { personIsPresent } from '../system/terminal/presence.ts';
import { plural } from '../system/text.ts';
import { isMissing, type Judged, type Verdict } from './judge.ts';
import type { PushProblem } from './push-problems.ts';
import { branchesFirst, reachedFrom, type Tip } from './scope.ts';
import { commitCells } from './waiting.ts';

const MOST_COMMITS = 20;
const MOST_PROBLEMS = 20;

/** Where the reader stands, which decides how a remedy is spelled. */
export interface Reader {
  /** The checked-out branch and commit. */
  branch: string | undefined;
  head: string | undefined;
  /** The folders in which branches are checked out. */
  worktrees: Map<string, string>;
  /** A person can answer prompts; anyone else needs flags. */
  isPerson: boolean;
  /** The commits may be pushed already, so commands must name them. */
  namesCommits?: boolean;
}

/** Why a verdict is not ok, ref by ref, each ending in commands to paste. */
export function refusalLines(project: Project, verdict: Verdict, reader: Reader): string[] {
  const { scope } = verdict;
  const told = new Set<Judged>();
  const lines = branchesFirst(scope.tips).flatMap((tip) => {
    const reached = new Set(reachedFrom(tip.sha, scope.commits));
    const missing = verdict.commits.filter(
      (judged) => isMissing(judged) && reached.has(judged.commit) && !told.has(judged),
    );
    if (missing.length === 0) return [];
    for (const judged of missing) told.add(judged);
    const rows = missing.map(({ commit, reason }) => [...commitCells(commit), style.red(reason)]);
    return [
      `${missing.length} of ${plural(reached.size, 'commit')} on ${tip.name} ${missing.length === 1 ? 'has' : 'have'} no memory.`,
      ...limit(columns(rows), MOST_COMMITS),
      ...remedyLines(project, tip, missing, reader),
    ];
  });
  return [...lines, ...logProblemLines(verdict)];
}

export function remedyLines(
  project: Project,
  tip: Tip,
  missing: readonly Judged[],
  reader: Reader,
): string[] {
  const isHere = tip.branch ? tip.branch === reader.branch : tip.sha === reader.head;
  const short = ({ commit }: Judged) => shortSha(commit.sha);
  const elsewhere = tip.branch
    ? shellQuote(tip.branch)
    : `-c memory-${shortSha(tip.sha)} ${shortSha(tip.sha)}`;
  const worktree = isHere ? undefined : reader.worktrees.get(tip.branch ?? '');
  const prefix = isHere ? '' : `${worktree ? `cd ${shellQuote(worktree)}` : `git switch ${elsewhere}`} && `;
  // A path from this work tree's root means nothing in another.
  const there = (line: string) =>
    worktree ? line.replace(/^\.git\//, () => `${shellQuote(project.root)}/.git/`) : line;
  const isStray =
    isHere && missing.some(({ commit }) => commit.sha === reader.head && looksLikeLogCommit(project, commit));
  const uncommitted = isHere ? unique(missing.flatMap((judged) => judged.uncommitted)) : [];
  const needing = missing.filter((judged) => judged.needs.length > 0);
  const formats = unique(needing.flatMap((judged) => judged.needs.map((need) => need.name))).flatMap(
    (name) => project.formats.find((format) => format.name === name) ?? [],
  );
  const writes = formats
    .toSorted((a, b) => Number(a.role === 'fix') - Number(b.role === 'fix'))
    .flatMap((format) => {
      const own = needing
        .filter((judged) => judged.needs.some((need) => need.name === format.name))
        .map(short);
      const spell = (args: string[]) =>
        reader.isPerson ? [askCommand(format), ...args].join(' ') : writeCommand(format, args);
      if (format.role !== 'fix') return spell(reader.namesCommits ? own : []);
      // At a terminal, `draft` goes on to ask about each fix.
      const drafted = reader.isPerson && !reader.namesCommits && formats.length > 1;
      return drafted ? [] : own.slice(0, MOST_COMMITS).map((sha) => spell([sha]));
    });
  const [first] = needing;
  const rows = [
    ...(isStray ? [['If an amend strayed:', command('fold')]] : []),
    ...(uncommitted.length > 0 ? [['Commit it:', commitCommand(project, uncommitted)]] : []),
    ...writes.map((line, index) => [
      index > 0 ? 'And:' : needing.length > 1 ? 'Write them:' : 'Write it:',
      (index > 0 && !worktree && !tip.branch ? '' : prefix) + there(line),
    ]),
    ...(first
      ? [
          [
            needing.length > 1 ? 'Or waive one:' : 'Or waive it:',
            prefix + there(command(`skip ${short(first)} --reason ${BLANK}`)),
          ],
        ]
      : []),
    ...(tip.isTag
      ? [
          [
            'Then re-tag:',
            `git tag --force ${shellQuote(tip.name)} ${style.dim('# or push it together with the branch')}`,
          ],
        ]
      : []),
  ];
  return columns(rows, '');
}

export function warningLines({ warnings }: Verdict): string[] {
  return [
    ...limit(
      warnings.map(({ message }) => message),
      MOST_PROBLEMS,
    ),
    ...mendLines('To keep its lesson:', warnings),
  ];
}

function mendLines(label: string, problems: readonly PushProblem[]): string[] {
  return unique(problems.flatMap(({ remedy }) => remedy ?? [])).map((remedy) => `${label}  ${remedy}`);
}

function logProblemLines({ problems, scope }: Verdict): string[] {
  const secrets = problems.filter((problem) => problem.commit);
  const invalid = problems.filter((problem) => !problem.commit);
  const lines: string[] = [];
  if (invalid.length > 0) {
    lines.push(
      `These commits add ${plural(invalid.length, 'error')} to the logs.`,
      ...limit(problemLines(invalid, '  '), MOST_PROBLEMS),
      ...mendLines('Put it back:', invalid),
      `Correct and commit them. To check:  ${command('lint')}`,
    );
  }
  const oldest = scope.commits.findLast((commit) => secrets.some((problem) => problem.commit === commit));
  if (!oldest) return lines;
  const located = (problem: PushProblem) => ({
    ...problem,
    file: `${shortSha(problem.commit?.sha ?? '')}:${problem.file}`,
  });
  return [
    ...lines,
    `These commits add ${plural(secrets.length, 'secret')} to the logs. Removing one in a later commit leaves it in the history.`,
    ...limit(problemLines(secrets.map(located), '  '), MOST_PROBLEMS),
    `Edit it out of that commit:  git rebase -i ${oldest.parents.length > 0 ? `${shortSha(oldest.sha)}^` : '--root'}`,
  ];
}

export async function findReader(project: Project, namesCommits = false): Promise<Reader> {
  const [branch, head, worktrees] = await Promise.all([
    currentBranch(project),
    headSha(project),
    checkedOutBranches(project),
  ]);
  return { branch, head, worktrees, isPerson: personIsPresent(), namesCommits };
}
