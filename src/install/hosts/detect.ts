import { isAbsolute, join, posix, resolve } from 'node:path';
import { exists, readText, realPath, relativeTo, withSlashes } from '../../system/read-files.ts';
import { folderHost } from './folder.ts';
import { readStoredHooksPaths } from './hooks-path.ts';
import type { Host, InstallLocation } from './host.ts';
import { huskyHost } from './husky.ts';
import { lefthookHost } from './lefthook.ts';
import { redirectHost } from './redirect.ts';
import { simpleGitHooksHost } from './simple-git-hooks.ts';
import { isOurHooksFolder } from './user-folder.ts';

export interface Hosts {
  /** The one to install into. */
  host: Host;
  /** Those that it takes over from, which may still hold our lines. */
  former: Host[];
}

/** Finds what runs this repository's hooks. `wantsHusky` brings husky in where there is none. */
export async function detectHosts(location: InstallLocation, wantsHusky = false): Promise<Hosts> {
  const setting = (await readStoredHooksPaths(location.repo)).at(-1);
  const hooksPath = setting && withSlashes(setting.value).replace(/^\.\/|\/$/g, '');
  const isInherited = setting !== undefined && !['local', 'worktree'].includes(setting.scope);
  const [root, commonDir] = [realPath(location.repo.root), realPath(location.repo.commonDir)];
  const defaultFolder = realPath(join(commonDir, 'hooks'));
  const folder = hooksPath ? realPath(resolve(root, hooksPath)) : defaultFolder;
  const isInside = (base: string, path: string) => relativeTo(base, path) !== undefined;
  let former = isInside(commonDir, defaultFolder) ? [folderHost(location, defaultFolder)] : [];

  const activeHusky = !isInherited && hooksPath && huskyFolderOf(hooksPath);
  if (activeHusky) return { host: huskyHost(location, activeHusky, hooksPath, false), former };

  if (folder === defaultFolder) former = [];
  const isOutside = !isInside(root, folder) && !isInside(commonDir, folder);
  const needsRedirect = isInherited || isOutside || isOurHooksFolder(hooksPath);
  const lefthook = needsRedirect ? undefined : lefthookHost(location, folder);
  const simple = lefthook
    ? undefined
    : await simpleGitHooksHost(location, needsRedirect ? defaultFolder : folder);
  const host = needsRedirect
    ? withCommittedFiles(await redirectHost(location, hooksPath), simple)
    : (lefthook ?? simple ?? folderHost(location, folder));

  // In a fresh clone, husky's files are there before it has run.
  const huskyFolder = posix.join(location.packageDir, '.husky');
  const manifest = posix.join(location.packageDir, 'package.json');
  const usesHusky =
    exists(join(root, huskyFolder)) && /"prepare".*husky/.test(readText(root, manifest)?.text ?? '');
  // simple-git-hooks would delete husky's hooks each time it runs, and already brings hooks to every clone.
  const bringsHusky = wantsHusky && !simple;
  if (!bringsHusky && !(usesHusky && (!setting || isInherited))) return { host, former };
  // Uninstalling a redirect would lose the saved `core.hooksPath`, which husky's hooks need too.
  if (!needsRedirect) former.unshift(host);
  return { host: huskyHost(location, huskyFolder, hooksPath, !usesHusky), former };
}

/** Git does not run the hooks of `other` in this clone, but teammates' clones need its committed files. */
function withCommittedFiles(host: Host, other: Host | undefined): Host {
  if (!other) return host;
  const plan = (name: 'planInstall' | 'planUninstall') => async () => [
    ...(await other[name]()).filter(({ commit }) => commit),
    ...(await host[name]()),
  ];
  return { ...host, isShared: true, planInstall: plan('planInstall'), planUninstall: plan('planUninstall') };
}

/** husky 9 sets `core.hooksPath` to `<folder>/_`, and earlier versions to the folder itself. */
function huskyFolderOf(hooksPath: string): string | undefined {
  if (isAbsolute(hooksPath)) return undefined;
  return /^(.+)\/_$/.exec(hooksPath)?.[1] ?? /^(?:.+\/)?\.husky$/.exec(hooksPath)?.[0];
}
