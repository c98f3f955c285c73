import { unique } from '../base/collections.ts';
import { command, shellQuote } from '../base/program.ts';
import { quoted } from '../base/text.ts';
import type { LogFormat, LogRecord, Problem } from '../formats/format.ts';
import { isAmong } from '../formats/shared/lost.ts';
import { type Commit, shortSha } from '../git/commits.ts';
import { resolveObjects } from '../git/objects.ts';
import { askGit } from '../git/run.ts';
import { redact } from '../lint/secrets.ts';
import { loadVersions } from '../project/logs.ts';
import type { Project } from '../project/project.ts';
import { isRevert } from './exempt.ts';
import type { PushedLog, Version } from './pushed-logs.ts';
import { reachedFrom, type Scope } from './scope.ts';

/** A published record that a tip no longer has. */
interface Loss {
  format: LogFormat;
  record: LogRecord;
  /** A commit that has it. */
  source: string;
  isFileGone: boolean;
}

/**
 * Published records that leave an append-only log with no commit of the author's to show it. One that a merge drops
 * is an error. One that a revert takes along is only a warning: an urgent revert must get through.
 */
export async function findLostRecords(
  project: Project,
  scope: Scope,
  logs: readonly PushedLog[],
  inherited: ReadonlySet<Commit>,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const format of project.formats.filter(({ restoredBy }) => restoredBy)) {
    const log = logs.find((each) => each.format.name === format.name);
    const dropped: Loss[] = [];
    for (const sha of unique(scope.tips.map((tip) => tip.sha))) {
      const commits = reachedFrom(sha, scope.commits);
      if (commits.some((commit) => commit.parents.length > 1 && !inherited.has(commit)))
        dropped.push(...(await lostInMerges(project, format, commits, log)));
    }
    problems.push(
      ...(await report(dropped, 'error', 'was lost in a merge, but the log is append-only.')),
      ...(await report(log ? lostInReverts(log) : [], 'warning', 'leaves the log with a revert.')),
    );
  }
  return problems;
}

/** A merge that takes one side's file whole shows no change of its own, so the tip is compared with each side. */
async function lostInMerges(
  project: Project,
  format: LogFormat,
  commits: readonly Commit[],
  log: PushedLog | undefined,
): Promise<Loss[]> {
  const [path = '', tip = ''] = [format.roots[0], commits[0]?.sha];
  const load = async (shas: string[]) => {
    const versions = await loadVersions(
      project,
      shas.map((sha) => `${sha}:${path}`),
    );
    const fileAt = (sha: string) => versions.read(`${sha}:${path}`, path);
    const recordsAt = (sha: string) =>
      [fileAt(sha) ?? []].flat().flatMap((file) => format.parse(file).records);
    return { fileAt, recordsAt };
  };
  const sides = startsOf(commits, new Set());
  const { fileAt, recordsAt } = await load([tip, ...sides]);
  const suspects = sides.filter((sha) => !(fileAt(tip)?.text ?? '').startsWith(fileAt(sha)?.text ?? ''));
  if (suspects.length === 0) return [];
  const isKept = isAmong(recordsAt(tip));
  let losses = suspects.flatMap((source) =>
    recordsAt(source)
      .filter((record) => !isKept(record))
      .map((record) => ({ format, record, source, isFileGone: !fileAt(tip) })),
  );
  if (losses.length === 0) return [];

  // What an ordinary commit deletes is judged there.
  const plain = log?.touches.filter(({ commit }) => commit.parents.length < 2) ?? [];
  const isDeleted = isAmong(plain.flatMap(({ befores, after }) => missing(befores, [after])));
  const merged = startsOf(commits, await findDiscarding(project, commits));
  losses = losses.filter(({ record, source }) => !isDeleted(record) && merged.includes(source));
  // What another side had, and deleted, is old mess.
  for (const source of unique(losses.map((loss) => loss.source))) {
    for (const other of sides.filter((sha) => sha !== source)) {
      const fork = await askGit(project, ['merge-base', source, other]);
      if (!fork) continue;
      const [had, has] = [isAmong((await load([fork])).recordsAt(fork)), isAmong(recordsAt(other))];
      losses = losses.filter((loss) => loss.source !== source || !had(loss.record) || has(loss.record));
    }
  }
  return losses;
}

/** The published commits that the newest of these grows from. `discarding` merges lead only to their first parent. */
function startsOf(commits: readonly Commit[], discarding: ReadonlySet<Commit>): string[] {
  const open = new Set([commits[0]?.sha ?? '']);
  for (const commit of commits) {
    if (!open.delete(commit.sha)) continue;
    for (const parent of commit.parents.slice(0, discarding.has(commit) ? 1 : undefined)) open.add(parent);
  }
  return [...open];
}

/** Merges that take nothing at all from the other side, as `git merge -s ours` does on purpose. */
async function findDiscarding(project: Project, commits: readonly Commit[]): Promise<Set<Commit>> {
  const merges = commits.filter(({ parents }) => parents.length > 1);
  const treesOf = ({ sha, parents }: Commit) => [`${sha}^{tree}`, `${parents[0]}^{tree}`];
  const ids = await resolveObjects(project, merges.flatMap(treesOf));
  return new Set(merges.filter((merge) => unique(treesOf(merge).map((name) => ids.get(name))).length === 1));
}

function lostInReverts({ format, touches, bases, atTips }: PushedLog): Loss[] {
  const reverts = touches.filter(({ commit }) => isRevert(commit));
  if (reverts.length === 0) return [];
  const isLost = isAmong(missing(bases, atTips));
  return reverts.flatMap(({ commit, befores, after }) =>
    missing(befores, [after])
      .filter(isLost)
      .map((record) => ({ format, record, source: commit.parents[0] ?? '', isFileGone: !after })),
  );
}

function missing(befores: readonly Version[], afters: readonly (Version | undefined)[]): LogRecord[] {
  const isKept = isAmong(afters.flatMap((version) => version?.parsed().records ?? []));
  return befores.flatMap((version) => version.parsed().records.filter((record) => !isKept(record)));
}

async function report(losses: Loss[], severity: Problem['severity'], what: string): Promise<Problem[]> {
  const once = [...new Map(losses.map((loss) => [loss.record.title, loss])).values()];
  const titles = once.length > 0 ? await redact(once.map(({ record }) => record.title)) : [];
  return once.map(({ format, record: { id, path }, source, isFileGone }, index) => {
    const remedy = isFileGone
      ? `git checkout ${shortSha(source)} -- ${shellQuote(path)}`
      : command(`${format.restoredBy} ${shortSha(source)}`);
    const message = `${id} ${quoted(titles[index] ?? '')} ${what}`;
    return { file: path, line: 1, rule: 'entry-lost', severity, message, remedy };
  });
}
