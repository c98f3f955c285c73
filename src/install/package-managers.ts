import { join, posix } from 'node:path';
import { readManifest } from '../core/config/data.ts';
import { exists, readBytes } from '../system/read-files.ts';
import type { InstallLocation } from './hosts/host.ts';

export type PackageManagerName = 'npm' | 'pnpm' | 'bun' | 'yarn1' | 'yarn2+';

export interface PackageManager {
  name: PackageManagerName;
  /** The command that starts it. */
  program: 'npm' | 'pnpm' | 'bun' | 'yarn';
  /** The folder of the package.json that has, or should have, loghooks. Like all paths here, it is from the root. */
  packageDir: string;
  /** The folder in which packages are installed: the root of the workspace, or else `packageDir`. */
  installDir: string;
  /** Undefined if the project has none yet. */
  lockfile: string | undefined;
}

type Program = PackageManager['program'];

/** npm's come last, as a stray one is often left beside another manager's. */
const LOCKFILES: Record<string, Program> = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'npm-shrinkwrap.json': 'npm',
  'package-lock.json': 'npm',
};
const SETTINGS_FILES: Record<string, Program> = {
  'pnpm-workspace.yaml': 'pnpm',
  '.yarnrc.yml': 'yarn',
  'bunfig.toml': 'bun',
};

/** By the nearest `packageManager` field or lockfile at or above the package. Undefined if there is no package.json. */
export function detectPackageManager({
  repo: { root },
  packageDir,
}: InstallLocation): PackageManager | undefined {
  if (!exists(join(root, packageDir, 'package.json'))) return undefined;
  for (let folder = packageDir; ; folder = posix.dirname(folder)) {
    const found = detectIn(root, folder);
    if (found && (folder === packageDir || isWorkspace(root, folder))) return { ...found, packageDir, installDir: folder };
    if (found) return { ...found, packageDir, installDir: packageDir, lockfile: undefined };
    if (folder === '.')
      return { name: 'npm', program: 'npm', packageDir, installDir: packageDir, lockfile: undefined };
  }
}

function isWorkspace(root: string, folder: string): boolean {
  return exists(join(root, folder, 'pnpm-workspace.yaml')) || 'workspaces' in readManifest(root, posix.join(folder, 'package.json'));
}

function detectIn(
  root: string,
  folder: string,
): Pick<PackageManager, 'name' | 'program' | 'lockfile'> | undefined {
  const has = (name: string) => exists(join(root, folder, name));
  const field = readManifest(root, posix.join(folder, 'package.json')).packageManager;
  const [, declared, major] =
    /^(npm|pnpm|bun|yarn)@(\d+)?/.exec(typeof field === 'string' ? field : '') ?? [];
  const program =
    (declared as Program | undefined) ??
    Object.entries({ ...LOCKFILES, ...SETTINGS_FILES }).find(([name]) => has(name))?.[1];
  if (!program) return undefined;
  const lockName = Object.keys(LOCKFILES).find((name) => LOCKFILES[name] === program && has(name));
  const lockfile = lockName && posix.join(folder, lockName);
  if (program !== 'yarn') return { name: program, program, lockfile };
  const lockText = lockfile && readBytes(join(root, lockfile))?.toString();
  const isModern = major ? Number(major) > 1 : lockText ? /^__metadata:/m.test(lockText) : has('.yarnrc.yml');
  return { name: isModern ? 'yarn2+' : 'yarn1', program, lockfile };
}
