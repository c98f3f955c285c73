import { join } from 'node:path';
import type { Project } from '../core/project.ts';
import { fixFormat } from '../core/project.ts';
import type { Commit } from '../git/commits.ts';
import { isWithin } from '../system/paths.ts';
import { exists } from '../system/read-files.ts';
import { warn } from '../system/terminal/output.ts';

/** Warns of the guards that a commit breaks. In a repository with no guards, this costs one file system call. */
export async function warnOfGuards(project: Project, commit: Commit): Promise<void> {
  const folder = fixFormat(project)?.guards?.folder;
  if (!folder) return;
  if (!exists(join(project.root, folder)) && !commit.changes.some(({ path }) => isWithin(path, folder)))
    return;
  warn(...(await (await import('../gate/guards.ts')).guardWarningLines(project, commit)));
}
