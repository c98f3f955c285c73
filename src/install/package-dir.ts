import { dirname, join, posix } from 'node:path';
import type { Repo } from '../git/repo.ts';
import { askGit } from '../git/run.ts';
import { exists, realPath, relativeTo } from '../system/read-files.ts';

/** The folder of the package.json that has, or should have, loghooks; in a monorepo it need not be the root. */
export async function findPackageDir(repo: Repo, orNearest = false): Promise<string> {
  const named = await askGit(repo, [
    'grep',
    '--untracked',
    '-z',
    '-l',
    '-E',
    '"loghooks" *: *"|loghooks prepare',
    '--',
    'package.json',
    '*/package.json',
  ]);
  const folders = (named?.split('\0') ?? []).filter(Boolean).map((path) => posix.dirname(path));
  const above = foldersAboveCwd(repo);
  const chosen =
    folders.toSorted((a, b) => a.length - b.length)[0] ??
    (orNearest ? above.find((folder) => exists(join(repo.root, folder, 'package.json'))) : undefined);
  return chosen ?? '.';
}

function foldersAboveCwd({ root }: Repo): string[] {
  const folders: string[] = [];
  for (let folder = realPath(process.cwd()); ; folder = dirname(folder)) {
    const path = relativeTo(realPath(root), folder);
    if (!path) return [...folders, '.'];
    folders.push(path);
  }
}
