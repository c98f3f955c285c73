import { groupBy } from '../../system/collections.ts';
import type { LogFile, LogFormat, ParsedLog } from '../format.ts';
import type { Problem } from './problems.ts';
import { isError } from './problems.ts';
import { findSecrets } from './secrets.ts';

/** The problems of a file that none of its earlier versions had: old mess never blocks new work. */
export function newProblems(
  after: ParsedLog,
  befores: readonly (() => ParsedLog)[],
  strict = false,
): Problem[] {
  const problems = after.problems({ strict });
  const added = subtract(problems, () => befores.flatMap((before) => before().problems({ strict })));
  // Old mess that hides the new text from every check must at least be told.
  const hiding = problems.filter((problem) => problem.rule === 'unclosed-block' && !added.includes(problem));
  return [...added, ...hiding.map((problem): Problem => ({ ...problem, severity: 'warning' }))];
}

export function subtract(problems: Problem[], old: () => Problem[]): Problem[] {
  if (problems.length === 0) return problems;
  const known = groupBy(old(), identity);
  return problems.filter((problem) => known.get(identity(problem))?.pop() === undefined);
}

/**
 * The format's rules on how a file may change. After a merge, a change is the author's own only if it is
 * one against every side. `published` is asked only if something is at stake.
 */
export async function editProblems(
  format: LogFormat,
  after: LogFile,
  befores: readonly LogFile[],
  published: () => Promise<string[]>,
): Promise<Problem[]> {
  const { checkEdit } = format;
  if (!checkEdit || befores.length === 0) return [];
  const edit = { path: after.path, after: after.text };
  const atWorst = befores.map(({ text }) =>
    checkEdit({ ...edit, before: text, published: [text], secretLines: [] }),
  );
  if (!atWorst.some((problems) => problems.some(isError))) return [];
  const texts = await published();
  const sides: Problem[][] = [];
  for (const { text } of befores) {
    const secretLines = (await findSecrets(text, [after.text])).map((secret) => secret.line);
    sides.push(checkEdit({ ...edit, before: text, published: texts, secretLines }));
  }
  return sides.reduce((common, side) =>
    common.filter((problem) => side.some((other) => identity(other) === identity(problem))),
  );
}

function identity({ rule, about, message }: Problem): string {
  // Numbers in a message may be ids, which a renumbering changes.
  return `${rule}\0${about ?? ''}\0${message.replace(/\d+/g, '')}`;
}
