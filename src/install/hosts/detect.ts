import { join, resolve } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { realPath } from '../../files/read.ts';
import type { Repo } from '../../git/repo.ts';
import { gitPath } from '../../git/worktree.ts';
import { folderHost } from './folder.ts';
import type { Host } from './host.ts';

export async function detectHost(repo: Repo): Promise<Host> {
  const folder = realPath(resolve(repo.root, await gitPath(repo, 'hooks')));
  if (folder === join(realPath(repo.commonDir), 'hooks')) return folderHost(repo, folder);
  throw new UserError(
    `git runs this repository's hooks from ${folder}, which loghooks cannot join.`,
    'Nothing was changed.',
  );
}
