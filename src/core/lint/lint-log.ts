import { dirname, join, resolve } from 'node:path';
import { groupBy } from '../../system/collections.ts';
import { attempt } from '../../system/errors.ts';
import { exists, realPath, relativeTo } from '../../system/read-files.ts';
import { lineAt, oneLine } from '../../system/text.ts';
import type { LogFile, LogFormat, ParsedLog } from '../format.ts';
import { isNotes } from '../notes.ts';
import type { Problem } from './problems.ts';
import { isError } from './problems.ts';
import { findSecrets, hideSecrets, secretProblems } from './secrets.ts';

export type CheckedLog = Omit<ParsedLog, 'records'>;

export interface LintOptions {
  strict?: boolean;
  /** Earlier versions of the file. What they had is left out: an existing problem never blocks new work. */
  earlier?: readonly CheckedLog[];
  /** The work tree in which to look for the files that the log points to. */
  root?: string;
  edit?: Edit;
  /** Default: true. */
  scansSecrets?: boolean;
}

/** What the format's rules on how a file may change are applied to. */
export interface Edit {
  /** One version for each side of a merge. */
  befores: readonly LogFile[];
  /** What `readMergedVersions` gives. It is read only if an error depends on it. */
  readPublished(): Promise<LogFile[]>;
  /** Another file of the log, at each place that has this version. It is empty where it is absent. */
  readBeside(path: string): Promise<string[]>;
}

/** Every rule for one version of one file. pre-commit, the gate, `lint` and each write all go through here. */
export async function lintLog(
  format: LogFormat,
  log: CheckedLog,
  options: LintOptions = {},
): Promise<Problem[]> {
  const { earlier = [], edit, scansSecrets = true } = options;
  const problems = [...newProblems(log, options), ...(edit ? await editProblems(format, log, edit) : [])];
  const secrets = scansSecrets ? await secretProblems(log, earlier) : [];
  return [...(await hideSecrets(problems, log.text)), ...secrets];
}

/** A file to which the format's rules for content do not apply, such as a deleted one. */
export function withoutRules(file: LogFile): CheckedLog {
  return { ...file, problems: () => [] };
}

/** Returns a test for the files that a log points to. A link that leaves the root is not followed. */
export function linkedFileTest(root: string, logPath: string): (target: string) => boolean {
  const isThere = (path: string) => relativeTo(realPath(root), realPath(path)) !== undefined && exists(path);
  // Prose in place of a path may be too long to be one, which is an error to the file system.
  return (target) => attempt(() => isThere(resolve(root, dirname(logPath), join('.', target)))) === true;
}

function newProblems(log: CheckedLog, { strict, root, earlier = [] }: LintOptions): Problem[] {
  const hasFile = root === undefined ? undefined : linkedFileTest(root, log.path);
  const check = (version: CheckedLog) => [
    ...(version.isNotes ? [] : encodingProblems(version)),
    ...version.problems({ strict, hasFile }),
  ];
  const problems = check(log);
  if (problems.length === 0) return problems;
  const known = groupBy(earlier.flatMap(check), identity);
  const added: Problem[] = [];
  for (const problem of problems) {
    if (!known.get(identity(problem))?.pop()) added.push(problem);
    // An old unclosed fence hides the new text from every check, so the author must be warned of it.
    else if (problem.rule === 'unclosed-block') added.push({ ...problem, severity: 'warning' });
  }
  return added;
}

/** After a merge, a change is the author's own only if it is one against every side. */
async function editProblems(format: LogFormat, log: LogFile, { befores, readPublished, readBeside }: Edit) {
  const { checkEdit } = format;
  if (!checkEdit || isNotes(format, ...befores)) return [];
  const destination = format.destinationOf?.(log.path);
  const edit = {
    path: log.path,
    after: log.text,
    ...(destination && { destinations: await readBeside(destination) }),
  };
  const failsIfPublished = ({ text }: LogFile) =>
    checkEdit({ ...edit, before: text, published: [text], secretLines: [] }).some(isError);
  if (!befores.some(failsIfPublished)) return [];
  const published: string[] = [];
  const movedIn: LogFile[] = [];
  for (const file of await readPublished()) {
    if (file.path === log.path) published.push(file.text);
    else if ((await readBeside(file.path)).includes('')) movedIn.push(file);
  }
  const sides: Problem[][] = [];
  for (const { text } of befores) {
    const secretLines = (await findSecrets(text, [log.text])).map((secret) => secret.line);
    sides.push(checkEdit({ ...edit, before: text, published, movedIn, secretLines }));
  }
  return sides.reduce((common, side) =>
    common.filter((problem) => side.some((other) => identity(other) === identity(problem))),
  );
}

/** Bytes that are no Unicode could be in any code page, so the guess is named. */
function encodingProblems({ path, text, encoding }: LogFile): Problem[] {
  if (encoding !== 'windows-1252') return [];
  const line = lineAt(text, text.search(/[^\p{ASCII}]/u));
  const message = 'This file is not UTF-8, and was read as Windows-1252. Save it as UTF-8.';
  return [{ file: path, line, rule: 'encoding', severity: 'warning', message }];
}

function identity({ rule, about, field, quote }: Problem): string {
  // A number in a value may be an id, which a renumbering changes.
  return JSON.stringify([rule, about, field, quote && oneLine(quote.value).replace(/\d+/g, '')]);
}
