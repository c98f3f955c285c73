import type { GuardProblem } from '../core/format.ts';
import type { Project } from '../core/project.ts';
import { fixFormat } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { resolveObjects } from '../git/objects.ts';
import { uniqueBy } from '../system/collections.ts';
import { columns } from '../system/terminal/layout.ts';
import { BRAND } from '../system/terminal/output.ts';
import { commandAt, findReader } from './reader.ts';
import type { Scope } from './scope.ts';
import { distinctTips, publishedParents, reachedFrom } from './scope.ts';
import type { PushProblem } from './verdict.ts';

/** The guards that a push newly breaks or loses. Only its tips count, and a record or an exemption does not lift a guard. */
export async function findGuardProblems(project: Project, scope: Scope): Promise<PushProblem[]> {
  const guards = fixFormat(project)?.guards;
  if (!guards) return [];
  const pushes = distinctTips(scope)
    .map((tip) => ({ tip, commits: reachedFrom(tip.sha, scope.commits) }))
    .filter(({ commits }) => commits.length > 0)
    .map(({ tip, commits }) => ({ tip, starts: publishedParents(commits) }));
  const foldersOf = ({ tip, starts }: (typeof pushes)[number]) =>
    [tip.sha, ...starts].map((sha) => `${sha}:${guards.folder}`);
  const present = await resolveObjects(project, pushes.flatMap(foldersOf));
  const problems: PushProblem[] = [];
  for (const { tip, starts } of pushes.filter((push) => foldersOf(push).some((name) => present.has(name)))) {
    for (const problem of await guards.check(project, tip.sha, starts)) {
      const reader = await findReader(project);
      problems.push(explain(problem, (spell) => commandAt(reader, tip, spell)));
    }
  }
  return uniqueBy(problems, ({ message }) => message);
}

/** What post-commit says of the guards that a commit breaks. */
export async function guardWarningLines(project: Project, { sha, parents }: Commit): Promise<string[]> {
  const problems = (await fixFormat(project)?.guards?.check(project, sha, parents)) ?? [];
  const lines = problems.flatMap((problem) => explain(problem, (spell) => spell()).explanation);
  return lines.map((line, index) => (index === 0 ? `${BRAND}: warning. ${line}` : line));
}

function explain(
  { lesson, advice, waysOut, ...problem }: GuardProblem,
  place: (spell: () => string) => string,
) {
  const rows = waysOut.map(([label, spell]) => [label, place(spell)]);
  return {
    ...problem,
    message: lesson ? `${problem.message} Lesson: ${lesson}` : problem.message,
    remedy: rows[0]?.[1],
    explanation: [
      problem.message,
      ...(lesson ? [`  Lesson: ${lesson}`] : []),
      ...(advice ? [advice] : []),
      ...columns(rows, ''),
    ],
  };
}
