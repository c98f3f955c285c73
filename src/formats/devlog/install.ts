import { join } from 'node:path';
import type { ChosenSetting } from '../../core/format.ts';
import type { Repo } from '../../git/repo.ts';
import { ignoredPaths } from '../../git/worktree.ts';
import { findSite } from '../../install/sites.ts';
import { attempt } from '../../system/errors.ts';
import { exists, listFiles, readText } from '../../system/read-files.ts';
import { claimsFormat } from './check.ts';
import { DEVLOG_ROOT } from './parse.ts';

/** Site builders skip a folder whose name begins with a dot. */
const OTHER_FOLDERS = ['devlog', '.devlog', '.loghooks/devlog'];

/** Another folder for the devlog, where entries in the default one could not be committed or would be published. */
export async function chooseFolder(repo: Repo): Promise<ChosenSetting[]> {
  const { root } = repo;
  if (holdsEntries(root, DEVLOG_ROOT)) return [];
  // A made-up file shows whether git would ignore a new entry.
  const sample = (folder: string) => `${folder}/x/x.md`;
  const isIgnored = async (folder: string) => (await ignoredPaths(repo, [sample(folder)])).length > 0;
  const site = findSite(root);
  if (!site && !(await isIgnored(DEVLOG_ROOT))) return [];
  const cause = site ? `${site.builder} builds a site from docs/` : `Git ignores ${DEVLOG_ROOT}`;
  for (const folder of OTHER_FOLDERS) {
    const isTaken = exists(join(root, folder)) && !holdsEntries(root, folder);
    const isPublished = site?.takesWholeRepo && !folder.startsWith('.');
    if (isTaken || isPublished || (await isIgnored(folder))) continue;
    const note = `${cause}, so devlog entries go to ${folder}/. To change that, set devlog.dir.`;
    return [{ key: 'dir', value: folder, note }];
  }
  return [];
}

function holdsEntries(root: string, folder: string): boolean {
  // A folder that leads out of the repository holds none.
  const paths = attempt(() => listFiles(root, folder, (path) => path.endsWith('.md'))) ?? [];
  return paths.some((path) => {
    const file = readText(root, path);
    return file && claimsFormat(file);
  });
}
