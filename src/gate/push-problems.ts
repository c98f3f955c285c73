import type { LogFile } from '../core/format.ts';
import { movedFrom } from '../core/links/record-changes.ts';
import { secretsAddedBesideLogs } from '../core/lint/beside-logs.ts';
import { citesNothingProblems } from '../core/lint/citations.ts';
import { lintLog, withoutRules } from '../core/lint/lint-log.ts';
import type { Problem } from '../core/lint/problems.ts';
import { isError } from '../core/lint/problems.ts';
import { secretProblems } from '../core/lint/secrets.ts';
import { isLogCommit } from '../core/log-commit.ts';
import { readMergedVersions } from '../core/logs.ts';
import type { Project } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { defaultBranchRefs, remoteDefaultBranches } from '../git/refs.ts';
import { isDefined, unique } from '../system/collections.ts';
import type { PushedLog, Touch, Version } from './pushed-logs.ts';
import type { Scope } from './scope.ts';
import { publishedParents } from './scope.ts';
import type { PushProblem } from './verdict.ts';

/**
 * The errors and secrets that a push adds to the logs. `inherited` are the commits whose log text is
 * not their author's new work, such as copies and those from before the install.
 */
export async function findPushProblems(
  project: Project,
  scope: Scope,
  logs: PushedLog[],
  inherited: ReadonlySet<Commit>,
): Promise<PushProblem[]> {
  const byChange = new Map(logs.flatMap((log) => log.touches).map((touch) => [touch.change, touch]));
  const moved = (touch: Touch) =>
    movedFrom(touch.change, touch.commit.changes).flatMap((old) => byChange.get(old)?.befores ?? []);
  const problems: PushProblem[] = [];
  for (const log of logs) {
    const errors = await addedErrors(log, moved, inherited, () => readMerged(project, scope, log));
    const uncited = uncitedProblems(project, log, moved, inherited);
    problems.push(...(await addedSecrets(log, moved)), ...errors, ...uncited);
  }
  for (const commit of scope.commits.toReversed())
    for (const problem of await secretsAddedBesideLogs(project, commit.changes))
      problems.push({ ...problem, commit });
  return problems;
}

/** Every commit is scanned: a secret that a later one removes is still in the history. */
async function addedSecrets(log: PushedLog, moved: (touch: Touch) => Version[]): Promise<PushProblem[]> {
  const problems: PushProblem[] = [];
  for (const touch of log.touches.toReversed()) {
    if (!touch.after) continue;
    const earlier = [...touch.befores, ...moved(touch)].map((version) => version.file);
    const found = await secretProblems(touch.after.file, earlier);
    problems.push(...found.map((problem) => ({ ...problem, commit: touch.commit })));
  }
  return problems;
}

/** Only the tips are validated, so a later commit can repair a record. */
async function addedErrors(
  { path, format, touches, atTips, bases, readBeside }: PushedLog,
  moved: (touch: Touch) => Version[],
  inherited: ReadonlySet<Commit>,
  readPublished: () => Promise<LogFile[]>,
): Promise<Problem[]> {
  const notOwn = touches
    .filter(({ commit }) => inherited.has(commit))
    .map(({ after }) => after)
    .filter(isDefined);
  const old = unique([...bases, ...notOwn, ...touches.flatMap(moved)]);
  const problems: Problem[] = [];
  for (const version of atTips) {
    if (!touches.some((touch) => touch.after === version && !inherited.has(touch.commit))) continue;
    const befores = bases.length > 0 ? [...bases, ...notOwn].map(({ file }) => file) : [];
    const found = await lintLog(format, version?.parsed() ?? withoutRules({ path, text: '' }), {
      earlier: old.map((each) => each.parsed()),
      edit: { befores, readPublished, readBeside: (other) => readBeside(version, other) },
      scansSecrets: false,
    });
    problems.push(...found.filter(isError));
  }
  return problems;
}

async function readMerged(
  project: Project,
  { commits }: Scope,
  { path, bases }: PushedLog,
): Promise<LogFile[]> {
  const remote = await remoteDefaultBranches(project);
  // A bare clone keeps the remote's branches as its own.
  const branches = remote.length > 0 ? remote : await defaultBranchRefs(project);
  if (branches.length === 0) return bases.map(({ file }) => file);
  return readMergedVersions(project, path, publishedParents(commits), branches);
}

/** A later commit may repair such a record by citing a commit, or by deleting it. */
function uncitedProblems(
  project: Project,
  log: PushedLog,
  moved: (touch: Touch) => Version[],
  inherited: ReadonlySet<Commit>,
) {
  const added = log.touches.find((touch) => touch.befores.length + moved(touch).length === 0);
  if (!added || inherited.has(added.commit) || !isLogCommit(project, added.commit)) return [];
  return log.atTips
    .filter(isDefined)
    .flatMap((version) => citesNothingProblems(log.format, version.parsed()));
}
