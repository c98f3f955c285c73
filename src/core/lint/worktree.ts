import { ignoredPaths, uncommittedFiles } from '../../git/worktree.ts';
import { groupBy } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { isWithin } from '../../system/paths.ts';
import { exists, insideRoot } from '../../system/read-files.ts';
import { type LogSource, loadVersions, parseLog, readLogFiles } from '../logs.ts';
import { formatOf, logRoots, type Project, type Workspace } from '../project.ts';
import { citationProblems } from './citations.ts';
import { encodingProblems, linkProblems } from './file-problems.ts';
import { changeProblems } from './history.ts';
import { listDocuments, nameProblems } from './names.ts';
import type { Problem } from './problems.ts';
import { secretProblems, withoutSecrets } from './secrets.ts';

export interface LintResult {
  files: number;
  problems: Problem[];
}

/** Every rule, on the logs as they are on disk. `paths` narrows it to some files or folders. */
export async function lintWorktree(
  workspace: Workspace,
  paths: string[] = [],
  strict = false,
): Promise<LintResult> {
  const wanted = (path: string) => paths.length === 0 || paths.some((folder) => isWithin(path, folder));
  const sources = readLogFiles(workspace).filter((source) => wanted(source.path));
  const documents = listDocuments(workspace).filter(wanted);
  refuseIdlePaths(workspace, paths, [...sources.map(({ path }) => path), ...documents]);
  const logs = sources.map((source) => ({ source, format: source.format, log: parseLog(source) }));
  const found = logs.flatMap(({ source, log }) => [
    ...encodingProblems(source),
    ...log.problems({ strict }),
    ...linkProblems(workspace.root, log),
  ]);
  const ignored = workspace.repo ? await ignoredPaths(workspace, documents) : [];
  found.push(
    ...nameProblems(
      workspace,
      documents.filter((path) => !ignored.includes(path)),
    ),
  );
  const { repo } = workspace;
  if (repo) {
    const project = { ...workspace, repo };
    found.push(
      ...(await citationProblems(project, logs)),
      ...(await editsSinceHead(project, sources, wanted)),
    );
  }
  const byFile = groupBy(found, (problem) => problem.file);
  for (const source of sources) {
    const own = await withoutSecrets(byFile.get(source.path) ?? [], source.text);
    byFile.set(source.path, [...own, ...(await secretProblems(source))]);
  }
  return { files: sources.length, problems: [...byFile.values()].flat() };
}

async function editsSinceHead(project: Project, sources: LogSource[], wanted: (path: string) => boolean) {
  const changed = (await uncommittedFiles(project, logRoots(project))).filter(
    ({ path, isNew }) => !isNew && wanted(path) && formatOf(project, path),
  );
  const versions = await loadVersions(
    project,
    changed.map(({ path }) => `HEAD:${path}`),
  );
  const onDisk = new Map(sources.map((source) => [source.path, source]));
  const problems: Problem[] = [];
  for (const { path } of changed) {
    const before = versions.read(`HEAD:${path}`, path);
    if (before) problems.push(...(await changeProblems(project, path, onDisk.get(path), [before])));
  }
  return problems;
}

/** A path with no log under it would pass in silence, though nothing was checked. */
function refuseIdlePaths(workspace: Workspace, paths: string[], files: string[]): void {
  const idle = paths.find((path) => path !== '' && !files.some((file) => isWithin(file, path)));
  if (idle === undefined) return;
  if (!exists(insideRoot(workspace.root, idle)))
    throw new UserError(`${idle}: no such file.`, 'Check the path.');
  const known = workspace.formats.flatMap((format) => (format.role === 'waiver' ? [] : format.roots));
  throw new UserError(
    `${idle} is not a log, and holds none.`,
    `This project's logs are in: ${known.join(', ')}`,
  );
}
