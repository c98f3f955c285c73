import { ignoredPaths, uncommittedFiles } from '../../git/worktree.ts';
import { chunk, isDefined, unique } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { isSelected, isWithin } from '../../system/paths.ts';
import { exists, insideRoot, listFiles } from '../../system/read-files.ts';
import { tick } from '../../system/terminal/progress.ts';
import { listFilesBesideLogs, listLogFiles, loadVersions, readLogFile } from '../logs.ts';
import { parseJudged } from '../notes.ts';
import { fixFormat, formatOf, logFormats, logRoots, type Project, type Workspace } from '../project.ts';
import { secretsBesideLogs } from './beside-logs.ts';
import type { CitingLog } from './citations.ts';
import { citationProblems } from './citations.ts';
import { listDocuments, nameProblems } from './names.ts';
import type { LintReport } from './problems.ts';
import { lintLocalChange } from './staged.ts';

// Parsed files take much memory, so they are let go in batches, each after its citations are checked.
const BATCH_SIZE = 1000;

interface Options {
  /** Narrows it to some files or folders. */
  paths?: readonly string[];
  strict?: boolean;
  /** On disk, a citation is at worst a warning. Default: true. */
  checksCitations?: boolean;
}

/** Every rule, on the logs as they are on disk. */
export async function lintWorktree(project: Project, options: Options = {}): Promise<LintReport> {
  const { paths = [], strict, checksCitations = true } = options;
  const wanted = (path: string) => isSelected(path, paths);
  const files = project.formats.flatMap((format) => listLogFiles(project, format)).filter(wanted);
  const documents = listDocuments(project).filter(wanted);
  const others = listFilesBesideLogs(project).filter(wanted);
  const guards = fixFormat(project)?.guards;
  const guardFiles = guards ? listFiles(project.root, guards.folder, wanted) : [];
  refusePathsWithNoLog(project, paths, [...files, ...documents, ...others, ...guardFiles]);
  const ignored = new Set(await ignoredPaths(project, documents));
  const problems = [
    nameProblems(
      project,
      documents.filter((path) => !ignored.has(path)),
    ),
    await secretsBesideLogs(project, others),
    ((await guards?.lint(project)) ?? []).filter(({ file }) => wanted(file)),
  ];
  const edited = (await uncommittedFiles(project, logRoots(project)))
    .filter(({ path, isNew }) => !isNew && wanted(path) && formatOf(project, path))
    .map(({ path }) => path);
  const atHead = await loadVersions(
    project,
    edited.map((path) => `HEAD:${path}`),
  );
  const readBeside = async (path: string) => [readLogFile(project, path)?.text ?? ''];
  let notes = 0;
  for (const batch of chunk(unique([...files, ...edited]), BATCH_SIZE)) {
    const citing: CitingLog[] = [];
    for (const path of batch) {
      const [format, source] = [formatOf(project, path), readLogFile(project, path)];
      if (!format) continue;
      tick();
      const befores = [atHead.read(`HEAD:${path}`, path)].filter(isDefined);
      const log = source && parseJudged(format, source, { befores });
      if (log?.isNotes) notes++;
      problems.push(await lintLocalChange(project, { path, format, befores, readBeside }, log, { strict }));
      if (log && checksCitations) citing.push({ format, log });
    }
    problems.push(await citationProblems(project, citing));
  }
  return { files: files.length - notes, problems: problems.flat() };
}

/** A path with no log under it would pass in silence, though nothing was checked. */
function refusePathsWithNoLog(workspace: Workspace, paths: readonly string[], files: string[]): void {
  const idle = paths.find((path) => path !== '' && !files.some((file) => isWithin(file, path)));
  if (idle === undefined) return;
  if (!exists(insideRoot(workspace.root, idle)))
    throw new UserError(`${idle}: no such file.`, 'Check the path.');
  const known = logFormats(workspace).flatMap((format) => format.roots);
  throw new UserError(
    `${idle} is not a log file or a folder with logs in it.`,
    `This project's logs are in: ${known.join(', ')}`,
  );
}
