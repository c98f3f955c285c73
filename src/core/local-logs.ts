import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ignoredPaths } from '../git/worktree.ts';
import { type LogSource, listLogFiles, readLogFile } from './logs.ts';
import { homeOf, type Project } from './project.ts';

/** The files of logs that may live outside git, and do: no other clone, and no CI job, can see them. */
export async function listLocalLogs(project: Project, sinceSeconds = 0): Promise<string[]> {
  const paths: string[] = [];
  for (const format of project.formats.filter(({ isLocal }) => isLocal)) {
    const home = homeOf(project, format);
    const files = listLogFiles(project, format);
    const recent = files.filter((path) => statSync(join(home, path)).mtimeMs >= sinceSeconds * 1000);
    paths.push(...(home === project.root ? await ignoredPaths(project, recent) : recent));
  }
  return paths;
}

export async function readLocalLogs(project: Project, sinceSeconds = 0): Promise<LogSource[]> {
  return (await listLocalLogs(project, sinceSeconds)).flatMap((path) => readLogFile(project, path) ?? []);
}
