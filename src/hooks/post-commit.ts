import { type FixKind, fixKind, waiverInMessage } from '../core/commit-message.ts';
import type { LogFormat } from '../core/format.ts';
import { fixFormat, formatOf, type Project } from '../core/project.ts';
import { writeCommand } from '../core/remedies.ts';
import { findExempt } from '../gate/exempt.ts';
import { findNeeds } from '../gate/verdict.ts';
import { type Commit, NEWEST_IN_REFLOG, parseLog, readBySha, shortSha } from '../git/commits.ts';
import { operationInProgress } from '../git/repo.ts';
import { git } from '../git/run.ts';
import { findLessons, lessonLines } from '../read/lessons.ts';
import type { ExitCode } from '../system/errors.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { hasTypeAhead, personIsPresent } from '../system/terminal/presence.ts';
import { readStdinBytes } from '../system/terminal/stdin.ts';

export async function postCommit(project: Project): Promise<ExitCode> {
  if (operationInProgress(project.repo)) return 0;
  const commit = await readNewCommit(project);
  if (!commit || (await findExempt(project, [commit])).exemptions.get(commit)) return 0;
  const lessons = lessonLines(await findLessons(project, commit));
  const isWaived = waiverInMessage(commit.message) !== undefined;
  const asks = !isWaived && project.config.prompt.timeoutSeconds > 0 && personIsPresent() && !hasTypeAhead();
  const fix = fixKind(commit, project.config);
  let needs = isWaived ? [] : findNeeds(project, fix, []);
  // A new commit is covered already only by records that it brings or that came before it, so most need no look at the branch.
  if (
    asks ||
    project.formats.some(({ isLocal }) => isLocal) ||
    commit.changes.some(({ path }) => formatOf(project, path))
  ) {
    const verdict = await (await import('../gate/judge.ts')).judgeWaiting(project);
    const latest = verdict.commits.find((judged) => judged.commit.sha === commit.sha);
    needs = latest?.needs ?? [];
    if (asks && latest && needs.length > 0) {
      await (await import('../write/offer.ts')).offerEntries(project, verdict, latest, lessons);
      return 0;
    }
  }
  warn(...lessons, ...hintLines(project, shortSha(commit.sha), needs, fix));
  return 0;
}

/** For when nobody is there to ask. */
function hintLines(project: Project, sha: string, needs: LogFormat[], fix: FixKind): string[] {
  const write = (format: LogFormat) => writeCommand(format, format.role === 'fix' ? [sha] : []);
  const fixLog = fix === 'likely' && needs.length > 0 ? fixFormat(project) : undefined;
  return [
    ...needs.map(
      (format) => `${BRAND}: ${sha} needs a ${format.label} entry before it is pushed: ${write(format)}`,
    ),
    ...(fixLog ? [`${BRAND}: if it fixes a bug, add a ${fixLog.label} entry too: ${write(fixLog)}`] : []),
  ];
}

/** HEAD, unless it is an amend, a revert or the like: those leave no state file, but the reflog names them. */
async function readNewCommit(project: Project): Promise<Commit | undefined> {
  // The shim runs this very query while Node starts. It names its arguments, as it may be of another version.
  const isFetched = process.env.LOGHOOKS_INPUT === NEWEST_IN_REFLOG.join(' ');
  delete process.env.LOGHOOKS_INPUT;
  const [logged] = parseLog(isFetched ? readStdinBytes().toString() : await git(project, NEWEST_IN_REFLOG));
  if (!logged) return (await readBySha(project, ['HEAD']))[0]; // the reflog is off
  return /^commit(?: \(initial\))?:/.test(logged.reflog) ? logged : undefined;
}
