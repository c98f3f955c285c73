import type { LogFile } from '../../../core/format.ts';
import { resolveRecords } from '../../../core/links/resolve.ts';
import { isOwnPath } from '../../../core/log-commit.ts';
import { cleanPath, existsIn, isSure, pathMatcher } from '../../../core/path-match.ts';
import type { Project } from '../../../core/project.ts';
import { blameLines } from '../../../git/blame.ts';
import type { Commit } from '../../../git/commits.ts';
import { oldestFirst, pathsOf, readBySha, shasOf, shortSha } from '../../../git/commits.ts';
import { readChanges } from '../../../git/graph.ts';
import { readRenames } from '../../../git/history.ts';
import { isShallow } from '../../../git/repo.ts';
import { isDefined, must, unique } from '../../../system/collections.ts';
import { command } from '../../../system/command.ts';
import { UserError } from '../../../system/errors.ts';
import { listSome, quoted } from '../../../system/text.ts';
import { filesOf, toRecord } from '../fields.ts';
import type { OpenedLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { entryName } from '../parse.ts';
import type { Guard } from './file.ts';
import { isStorable } from './file.ts';
import type { Condition, Pattern } from './match.ts';
import { countFaults, hasText } from './match.ts';
import { followFiles, isSource, readFilesAt } from './trees.ts';

/** An entry's files with the bug, and without it. */
export interface Fix {
  sha: string;
  paths: string[];
  before: LogFile[];
  after: LogFile[];
}

/** The commits that fixed an entry's bug, oldest first. */
export async function findFixCommits(project: Project, file: LogFile, entry: Entry): Promise<Commit[]> {
  const record = toRecord(file, entry);
  let shas: string[];
  if (record.citations.length > 0) {
    // A squash may hold both the bug and its fix, so the cited commit is used while git still has it.
    const resolutions = await resolveRecords(project, [record]);
    shas = resolutions
      .map(({ sha, old, how }) => (how === 'squash' && old ? old.sha : sha))
      .filter(isDefined);
  } else {
    // An entry that cites nothing came in the commit that it explains.
    const { number } = entry.rows.get('Symptom')?.line ?? entry.heading;
    shas = await blameLines(project, file.path, number, number);
  }
  const commits = (await readBySha(project, unique(shas))).filter(
    (commit) => commit.parents.length > 1 || pathsOf(commit).some((path) => !isOwnPath(project, path)),
  );
  if (commits.length > 0) return oldestFirst(commits);
  throw new UserError(
    `the commit that fixed ${entryName(entry)} was not found, so the guard cannot be tested against it.`,
    isShallow(project.repo)
      ? 'Fetch the history: git fetch --unshallow'
      : `Its Fix must cite a commit of this branch. To check: ${command('doctor')}`,
  );
}

/** `listed` are the paths as the entry has them, which may be elided or name a folder. */
export async function readFix(
  project: Project,
  commits: readonly Commit[],
  listed: readonly string[],
): Promise<Fix> {
  const [[parent], last] = [must(commits[0]).parents, must(commits.at(-1))];
  if (!parent && isShallow(project.repo))
    throw new UserError("this shallow clone lacks the fix's parent.", 'Fetch it: git fetch --unshallow');
  const changed = parent ? await readChanges(project, parent, last.sha) : last.changes;
  const matching = pathMatcher(
    changed.map(({ path }) => ({ path })),
    existsIn(project.root),
  );
  const named = listed.flatMap((written) => [
    cleanPath(written),
    ...matching(written)
      .filter(isSure)
      .map(({ path }) => path),
  ]);
  // Without its earlier name, any text of a file that the fix renamed would seem new.
  const renames = await readRenames(project, shasOf(commits), ['--no-walk']);
  const paths = unique([
    ...named,
    ...renames.filter((pair) => pair.some((path) => named.includes(path))).flat(),
  ]).filter((path) => isStorable(path) && !isOwnPath(project, path));
  const [before, after] = await Promise.all([
    parent ? readFilesAt(project, parent, paths) : [],
    readFilesAt(project, last.sha, paths),
  ]);
  return { sha: last.sha, paths: unique([...after, ...before].map(({ path }) => path)), before, after };
}

/** The files in which the pattern tells the bug from the fix, without tests and documents if the rest will do. */
export function provingFiles(pattern: Pattern, { paths, before, after }: Fix): string[] | undefined {
  return [paths.filter(isSource), paths].find((some) => {
    const faults = (files: LogFile[]) =>
      countFaults(
        pattern,
        files.filter(({ path }) => some.includes(path)),
      );
    return faults(before) > 0 && faults(after) === 0;
  });
}

/** A guard that fails on the fix's parent, and holds on the fix and on HEAD. Any other is refused. */
export async function proveGuard(
  project: Project,
  pattern: Pattern,
  fix: Fix,
  { hint, movedTo }: { hint?: string | undefined; movedTo?: string[] | undefined } = {},
): Promise<Condition> {
  const files = provingFiles(pattern, fix);
  if (files) return holdingAtHead(project, { ...pattern, files: movedTo ?? files });
  refuseUnlessFailing(pattern, fix, fix.before);
  throw refusal(
    pattern,
    `it would fail on the fix, ${shortSha(fix.sha)}: ${whereIs(pattern, fix.after, fix.paths)}.`,
    hint ?? choose(pattern, fix),
  );
}

/** The code has changed since the fix, so the guard is tested on HEAD instead. `named` are files that the code has moved to. */
export async function proveReplacement(
  project: Project,
  pattern: Pattern,
  fix: Fix,
  known: string[],
  named: string[],
) {
  const all = named.length > 0 ? named : unique([...fix.paths, ...known]);
  const sources = (await followFiles(project, 'HEAD', { condition: { ...pattern, files: all } })).filter(
    ({ path }) => isSource(path),
  );
  const isInSources = named.length === 0 && sources.length > 0 && countFaults(pattern, sources) === 0;
  const before = fix.before.filter(({ path }) => !isInSources || isSource(path));
  refuseUnlessFailing(pattern, fix, before);
  return holdingAtHead(project, { ...pattern, files: isInSources ? all.filter(isSource) : all });
}

function refuseUnlessFailing(pattern: Pattern, fix: Fix, before: LogFile[]): void {
  if (fix.paths.length === 0)
    throw refusal(
      pattern,
      `the fix, ${shortSha(fix.sha)}, has none of the files to look in.`,
      'Name one with --file, by the path that it has in that commit.',
    );
  if (countFaults(pattern, before) > 0) return;
  const cause = `it would not have caught the bug: before ${shortSha(fix.sha)}, ${whereIs(pattern, before, fix.paths)}.`;
  throw refusal(pattern, cause, choose(pattern, fix));
}

/** The guard, with the names that its files have now. */
async function holdingAtHead(project: Project, condition: Condition): Promise<Condition> {
  const files = await followFiles(project, 'HEAD', { condition });
  if (files.length === 0)
    throw refusal(
      condition,
      `HEAD no longer has ${listSome(condition.files, 3)}.`,
      'Name the file that has the code with --file.',
    );
  if (countFaults(condition, files) === 0)
    return { ...condition, files: files.map(({ path }) => path).filter(isStorable) };
  throw refusal(
    condition,
    `it would fail on HEAD: ${whereIs(
      condition,
      files,
      files.map(({ path }) => path),
    )}.`,
    'Commit the code first. If it has moved to another file, name that file with --file.',
  );
}

function whereIs(pattern: Pattern, files: readonly LogFile[], paths: readonly string[]): string {
  const having = files.filter((file) => hasText(file, pattern)).map(({ path }) => path);
  return having.length > 0
    ? `the text is in ${listSome(having, 3)}`
    : `the text is not in ${listSome(paths, 3)}`;
}

function choose({ kind }: Pattern, { sha }: Fix): string {
  return `Choose text that the fix ${kind === 'require' ? 'added' : 'removed'}: git show ${shortSha(sha)}`;
}

function refusal({ kind, text }: Pattern, cause: string, remedy: string): UserError {
  return new UserError(`--${kind} ${quoted(text)} is refused, as ${cause}`, `Nothing was written. ${remedy}`);
}

export async function readEntryFix(
  { project, log, entry }: { project: Project; log: OpenedLog; entry: Entry },
  named: string[] = [],
): Promise<Fix> {
  const commits = await findFixCommits(project, log.fileOf(entry), entry);
  return readFix(project, commits, named.length > 0 ? named : filesOf(entry));
}

export async function holdsAtHead(project: Project, guard: Guard): Promise<boolean> {
  return countFaults(guard.condition, await followFiles(project, 'HEAD', guard)) === 0;
}
