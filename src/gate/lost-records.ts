import type { LogFormat } from '../core/format.ts';
import type { Problem } from '../core/lint/problems.ts';
import { redact } from '../core/lint/secrets.ts';
import type { Project } from '../core/project.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { uniqueBy } from '../system/collections.ts';
import { command, shellQuote } from '../system/command.ts';
import { quoted } from '../system/text.ts';
import { isRevert } from './exempt.ts';
import { type Loss, lostInMerges, lostInReverts } from './losses.ts';
import type { PushedLog } from './pushed-logs.ts';
import { commandAt, findReader } from './reader.ts';
import { branchesFirst, reachedFrom, type Scope, type Tip } from './scope.ts';

/** An urgent revert must get through, and `git merge -s ours` is meant. */
const CAUSES = {
  merge: ['error', 'was lost in a merge, but the log is append-only.'],
  ours: ['warning', 'leaves the log with a merge that takes nothing from the other side.'],
  revert: ['warning', 'leaves the log with a revert.'],
} as const;

/** Published records that leave an append-only log through a merge or a revert, where no other check sees it. */
export async function findLostRecords(
  project: Project,
  scope: Scope,
  logs: readonly PushedLog[],
  inherited: ReadonlySet<Commit>,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  if (!scope.commits.some((commit) => commit.parents.length > 1 || isRevert(commit))) return problems;
  for (const format of project.formats.filter(({ restoredBy }) => restoredBy)) {
    const log = logs.find((each) => each.format.name === format.name);
    for (const tip of branchesFirst(scope.tips)) {
      const commits = reachedFrom(tip.sha, scope.commits);
      const merges = commits.filter((commit) => commit.parents.length > 1 && !inherited.has(commit));
      const losses = [
        ...(merges.length > 0 ? await lostInMerges(project, format, commits, merges) : []),
        ...(log ? lostInReverts(log, new Set(commits)) : []),
      ];
      if (losses.length > 0) problems.push(...(await report(project, format, tip, losses)));
    }
  }
  return uniqueBy(problems, ({ file, about, field }) => [file, about, field].join('\0'));
}

async function report(project: Project, format: LogFormat, tip: Tip, losses: Loss[]): Promise<Problem[]> {
  const [titles, reader] = await Promise.all([
    redact(losses.map(({ record }) => record.title)),
    findReader(project),
  ]);
  return losses.map(({ record: { id, title, path }, source, cause, isFileGone }, index) => {
    const [severity, what] = CAUSES[cause];
    const restore = () =>
      format.restoredBy && !isFileGone
        ? command(format.restoredBy, [shortSha(source)])
        : `git checkout ${shortSha(source)} -- ${shellQuote(path)}`;
    const message = `${id} ${quoted(titles[index] ?? '')} ${what}`;
    const identity = { about: `${id} ${title}`, field: cause };
    return {
      file: path,
      line: 1,
      rule: 'entry-lost',
      severity,
      message,
      remedy: commandAt(reader, tip, restore),
      ...identity,
    };
  });
}
