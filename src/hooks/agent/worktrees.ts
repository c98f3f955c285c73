import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { findRepo, type Repo } from '../../git/repo.ts';
import { attempt } from '../../system/errors.ts';
import { realPath, resolveTyped } from '../../system/read-files.ts';

/** The real place of a path that an agent gave. */
export function resolveGiven(base: string, path: string): string | undefined {
  return attempt(() => realPath(resolveTyped(path, base)));
}

/** The worktree of this repository that holds a path, which need not exist yet. */
export async function findWorktree(repo: Repo, absolute: string): Promise<Repo | undefined> {
  let folder = absolute;
  while (folder !== dirname(folder) && !attempt(() => statSync(folder).isDirectory()))
    folder = dirname(folder);
  const found = await findRepo(folder);
  return found && realPath(found.commonDir) === realPath(repo.commonDir) ? found : undefined;
}
