import { citedOnlyIn, readRecordChanges } from '../core/links/record-changes.ts';
import { resolveRecords } from '../core/links/resolve.ts';
import type { Project } from '../core/project.ts';
import type { LogRecord } from '../core/record.ts';
import { commitLines } from '../gate/commit-rows.ts';
import { isUndone, readSince } from '../gate/reverts.ts';
import type { Commit } from '../git/commits.ts';
import { oldestFirst, readBySha, shasOf, shortSha } from '../git/commits.ts';
import { readGitFile } from '../git/repo.ts';
import { isDefined, unique } from '../system/collections.ts';
import { BRAND } from '../system/terminal/output.ts';

/** What to say when a revert or a cherry-pick took only a log commit, where the work was probably meant. */
export async function logOnlyLines(
  project: Project,
  commit: Commit,
  operation: 'revert' | 'cherry-pick',
): Promise<string[]> {
  const changes = await readRecordChanges(project, [commit]);
  const [before, after] = [
    changes.flatMap((each) => each.before),
    changes.flatMap((each) => each.after?.records ?? []),
  ];
  const work =
    operation === 'revert'
      ? await findWorkInPlace(project, citedOnlyIn(before, after))
      : await findAbsentWork(project, citedOnlyIn(after, before));
  // One command may name several commits, and the work may be among those still to come.
  const todo = readGitFile(project.repo, 'sequencer/todo') ?? '';
  const left = oldestFirst(work).filter(({ sha }) => !todo.includes(` ${shortSha(sha)}`));
  if (left.length === 0) return [];
  const shas = shasOf(operation === 'revert' ? left.toReversed() : left).map(shortSha);
  return [
    `${BRAND}: that ${operation} changed only the logs. You probably meant to include:`,
    ...commitLines(left),
    `Run:  git ${operation} ${shas.join(' ')}`,
  ];
}

/** The cited commits that are on this branch, and not reverted. */
async function findWorkInPlace(project: Project, records: LogRecord[]): Promise<Commit[]> {
  const shas = unique((await resolveRecords(project, records)).map(({ sha }) => sha).filter(isDefined));
  const history = shas.length > 0 ? await readSince(project, 'HEAD', shas) : [];
  return history.filter((commit) => shas.includes(commit.sha) && !isUndone(commit, history));
}

/** The cited commits that are not on this branch, as the branch that was picked from has them. */
async function findAbsentWork(project: Project, records: LogRecord[]): Promise<Commit[]> {
  const absent = (await resolveRecords(project, records)).filter(({ sha }) => !sha);
  const source = readGitFile(project.repo, 'CHERRY_PICK_HEAD');
  const there = source && absent.length > 0 ? await resolveRecords(project, records, { tips: [source] }) : [];
  const shas = absent.map(
    ({ cited, old }) => there.find((each) => each.cited.sha === cited.sha)?.sha ?? old?.sha,
  );
  return readBySha(project, unique(shas.filter(isDefined)));
}
