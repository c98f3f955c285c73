import { lintLog, withoutRules } from '../core/lint/lint-log.ts';
import type { Problem } from '../core/lint/problems.ts';
import { isError } from '../core/lint/problems.ts';
import { secretProblems } from '../core/lint/secrets.ts';
import { movedFrom } from '../core/lint/staged.ts';
import type { Commit } from '../git/commits.ts';
import { unique } from '../system/collections.ts';
import type { PushedLog, Touch, Version } from './pushed-logs.ts';

export interface PushProblem extends Problem {
  /** For a secret: the commit that adds it, which must not be pushed as it is. */
  commit?: Commit;
}

/**
 * The errors and secrets that a push adds to the logs. `isInherited` marks the commits whose log text is
 * not their author's new work, such as copies and those from before the install.
 */
export async function findPushProblems(
  logs: PushedLog[],
  isInherited: (commit: Commit) => boolean,
): Promise<PushProblem[]> {
  const byChange = new Map(logs.flatMap((log) => log.touches).map((touch) => [touch.change, touch]));
  const moved = (touch: Touch) =>
    movedFrom(touch.change, touch.commit.changes).flatMap((old) => byChange.get(old)?.befores ?? []);
  const problems: PushProblem[] = [];
  for (const log of logs) {
    problems.push(...(await addedSecrets(log, moved)), ...(await addedErrors(log, moved, isInherited)));
  }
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
  { path, format, touches, atTips, bases }: PushedLog,
  moved: (touch: Touch) => Version[],
  isInherited: (commit: Commit) => boolean,
): Promise<Problem[]> {
  const inherited = touches
    .filter((touch) => isInherited(touch.commit))
    .flatMap((touch) => touch.after ?? []);
  const old = unique([...bases, ...inherited, ...touches.flatMap(moved)]);
  const problems: Problem[] = [];
  for (const version of atTips) {
    if (!touches.some((touch) => touch.after === version && !isInherited(touch.commit))) continue;
    const befores = bases.length > 0 ? [...bases, ...inherited].map(({ file }) => file) : [];
    const found = await lintLog(format, version?.parsed() ?? withoutRules({ path, text: '' }), {
      earlier: old.map((each) => each.parsed()),
      edit: { befores, readPublished: async () => bases.map(({ file }) => file.text) },
      scansSecrets: false,
    });
    problems.push(...found.filter(isError));
  }
  return problems;
}
