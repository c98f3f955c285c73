import { posix } from 'node:path';
import { removeAndTidy } from '../files/write.ts';
import { DEVLOG_ROOT } from '../formats/devlog/parse.ts';
import { filesAt, releaseTags } from '../git/releases.ts';
import { uncommittedFiles } from '../git/worktree.ts';
import type { Project } from '../project/project.ts';
import { describe, readEntries } from './entries.ts';

/** The entries that so many release tags hold, and the newest tag that lets them go. */
export async function pruneEntries(project: Project, releases: number, write: boolean) {
  const tag = (await releaseTags(project))[releases - 1];
  const released = new Set(tag ? await filesAt(project, `refs/tags/${tag}`, DEVLOG_ROOT) : []);
  // Git could not give back what is not committed.
  const edited = new Set((await uncommittedFiles(project, [DEVLOG_ROOT])).map(({ path }) => path));
  const entries = readEntries(project, [])
    .filter(({ path }) => released.has(path) && !edited.has(path))
    .map(describe);
  if (write) for (const { path } of entries) removeAndTidy(posix.join(project.root, path), project.root);
  return { tag, entries };
}
