import { join, posix, resolve } from 'node:path';
import { readPathSetting } from '../../git/config.ts';
import { exists, readText, realPath, relativeTo } from '../../system/read-files.ts';
import { folderHost } from './folder.ts';
import { HOOKS_PATH } from './hooks-path.ts';
import type { Host, Site } from './host.ts';
import { huskyHost } from './husky.ts';
import { lefthookHost } from './lefthook.ts';
import { redirectHost } from './redirect.ts';

export interface Hosts {
  /** The one to join. */
  host: Host;
  /** Those that it takes over from, which may still hold our lines. */
  former: Host[];
}

/** Finds what runs this repository's hooks. `wantsHusky` brings husky in where there is none. */
export async function detectHosts(site: Site, wantsHusky = false): Promise<Hosts> {
  const { repo, packageDir } = site;
  const setting = (await readPathSetting(repo, HOOKS_PATH)).at(-1);
  const current = setting?.value.replace(/^\.\/|\/$/g, '');
  const [root, commonDir] = [realPath(repo.root), realPath(repo.commonDir)];
  const folder = realPath(current ? resolve(root, current) : join(commonDir, 'hooks'));
  const own = folderHost(site, realPath(join(commonDir, 'hooks')));
  const isWithin = (base: string, path: string) => relativeTo(base, path) !== undefined;
  const former = isWithin(commonDir, realPath(join(commonDir, 'hooks'))) ? [own] : [];
  const isLocal = !setting || setting.scope === 'local' || setting.scope === 'worktree';

  const active =
    isLocal && current && !posix.isAbsolute(current)
      ? /^(.+)\/_$|^((?:.+\/)?\.husky)$/.exec(current)
      : undefined;
  if (active)
    return { host: huskyHost(site, { folder: active[1] ?? active[2] ?? '', current, isNew: false }), former };

  const isRedirected =
    current?.endsWith('/loghooks/hooks') ||
    !isLocal ||
    ![root, commonDir].some((base) => isWithin(base, folder));
  const plain = isRedirected
    ? await redirectHost(site, current)
    : (lefthookHost(site, folder) ?? folderHost(site, folder));
  const displaced =
    current === undefined ? [] : former.filter(() => folder !== realPath(join(commonDir, 'hooks')));
  // In a fresh clone, husky's files are there before it has run.
  const huskyFolder = posix.join(packageDir, '.husky');
  const isAwaited =
    exists(join(root, huskyFolder)) &&
    /"prepare".*husky/.test(readText(root, posix.join(packageDir, 'package.json'))?.text ?? '');
  if (!wantsHusky && !(isAwaited && (!setting || !isLocal))) return { host: plain, former: displaced };
  // The redirect is left for husky to replace, since it remembers what was there first.
  return {
    host: huskyHost(site, { folder: huskyFolder, current, isNew: wantsHusky && !isAwaited }),
    former: isRedirected ? displaced : [plain, ...displaced],
  };
}
