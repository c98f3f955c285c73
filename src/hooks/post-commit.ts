import { type FixKind, fixKind, waiverInMessage } from '../core/commit-message.ts';
import type { LogFormat } from '../core/format.ts';
import { isLogCommit } from '../core/log-commit.ts';
import { fixFormat, formatOf, type Project } from '../core/project.ts';
import { writeCommand } from '../core/remedies.ts';
import { findExempt } from '../gate/exempt.ts';
import { isRevert } from '../gate/reverts.ts';
import { lacksProjectFiles } from '../gate/unrelated.ts';
import { findNeeds, logsToAskFor } from '../gate/verdict.ts';
import { type Commit, NEWEST_IN_REFLOG, parseLog, readBySha, shortSha } from '../git/commits.ts';
import { isAmend, isNewCommit } from '../git/head-reflog.ts';
import { keepBlobs } from '../git/objects.ts';
import { operationInProgress } from '../git/repo.ts';
import { git } from '../git/run.ts';
import { tellLessons } from '../read/lessons.ts';
import type { ExitCode } from '../system/errors.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { readStdinBytes } from '../system/terminal/stdin.ts';
import { warnOfGuards } from './guard-warning.ts';
import { mayAsk } from './may-ask.ts';

const BLOBS_FOLLOW = '\0\nblobs\n';

export async function postCommit(project: Project): Promise<ExitCode> {
  const inProgress = operationInProgress(project.repo);
  if (inProgress && inProgress !== 'cherry-pick' && inProgress !== 'revert') return 0;
  const commit = await readHead(project);
  if (!commit) return 0;
  await warnOfGuards(project, commit);
  const isPick = inProgress === 'cherry-pick' || /^cherry-pick:|^commit \(cherry-pick\):/.test(commit.reflog);
  const isReverting = isRevert(commit) && !isAmend({ action: commit.reflog });
  if ((isPick || isReverting) && isLogCommit(project, commit)) {
    const { logOnlyLines } = await import('./log-only-commit.ts');
    warn(...(await logOnlyLines(project, commit, isRevert(commit) ? 'revert' : 'cherry-pick')));
  }
  // An amend and a revert leave no state file, but the reflog names them.
  const isNew = !inProgress && (commit.reflog === '' || isNewCommit({ action: commit.reflog }));
  if (!isNew || (await findExempt(project, [commit])).exemptions.get(commit)) return 0;
  const lessons = await tellLessons(project, commit);
  const isWaived = waiverInMessage(commit.message) !== undefined;
  const asks = !isWaived && mayAsk(project);
  const fix = fixKind(commit, project.config);
  let needs = isWaived ? [] : findNeeds(project, fix, []);
  // A new commit is covered already only by records that it brings or that came before it, so most need no look at the branch.
  if (
    asks ||
    commit.parents.length === 0 ||
    lacksProjectFiles(project) ||
    project.formats.some(({ isLocal }) => isLocal) ||
    commit.changes.some(({ path }) => formatOf(project, path))
  ) {
    const verdict = await (await import('../gate/judge.ts')).judgeWaiting(project);
    const latest = verdict.commits.find((judged) => judged.commit.sha === commit.sha);
    needs = latest?.needs ?? [];
    if (asks && latest && needs.length > 0) {
      await (await import('../write/offer.ts')).offerAfterCommit(project, verdict, latest, lessons);
      return 0;
    }
  }
  warn(...lessons, ...hintLines(project, commit, needs, fix));
  return 0;
}

/** For when nobody is there to ask. */
function hintLines(project: Project, commit: Commit, needs: LogFormat[], fix: FixKind): string[] {
  const sha = shortSha(commit.sha);
  const write = (format: LogFormat) => writeCommand(format, format.role === 'fix' ? [sha] : [], [commit]);
  const fixLog = fix === 'likely' && needs.length > 0 ? fixFormat(project) : undefined;
  return [
    ...logsToAskFor(needs).map(
      (format) => `${BRAND}: ${sha} needs a ${format.label} entry before it is pushed: ${write(format)}`,
    ),
    ...(fixLog ? [`${BRAND}: if it fixes a bug, add a ${fixLog.label} entry too: ${write(fixLog)}`] : []),
  ];
}

/** HEAD, with its entry in the reflog unless that is off. */
async function readHead(project: Project): Promise<Commit | undefined> {
  const [logged] = parseLog(readShimInput() ?? (await git(project, NEWEST_IN_REFLOG)));
  return logged ?? (await readBySha(project, ['HEAD']))[0];
}

/** The shim runs that very query while Node starts. It names what it sends, as it may be of another release. */
function readShimInput(): string | undefined {
  const [query, sent] = [NEWEST_IN_REFLOG.join(' '), process.env.LOGHOOKS_INPUT];
  delete process.env.LOGHOOKS_INPUT;
  if (sent !== query && sent !== `${query}, blobs`) return undefined;
  const input = readStdinBytes();
  const at = input.indexOf(BLOBS_FOLLOW);
  if (at === -1) return input.toString();
  keepBlobs(input.subarray(at + BLOBS_FOLLOW.length));
  return input.toString('utf8', 0, at);
}
