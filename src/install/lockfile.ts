import { join, posix } from 'node:path';
import { execa } from 'execa';
import type { Step } from '../core/setup.ts';
import { type Repo, statePath } from '../git/repo.ts';
import { UserError } from '../system/errors.ts';
import { exists, readBytes } from '../system/read-files.ts';
import { withProgress } from '../system/terminal/progress.ts';
import { remove, writeFile } from '../system/write-files.ts';
import type { PackageManager, PackageManagerName } from './package-managers.ts';
import { trackedFileRemoval, trackedLabel } from './steps.ts';

/** `flags` let the lockfile change even where CI is set. `lockOnly` installs no package, which Yarn 1 cannot do. */
const INSTALLS: Record<PackageManagerName, { lockfile: string; flags: string[]; lockOnly: string[] }> = {
  npm: { lockfile: 'package-lock.json', flags: ['--no-audit', '--no-fund'], lockOnly: ['--package-lock-only', '--ignore-scripts'] },
  pnpm: { lockfile: 'pnpm-lock.yaml', flags: ['--no-frozen-lockfile'], lockOnly: ['--lockfile-only'] },
  bun: { lockfile: 'bun.lock', flags: [], lockOnly: ['--lockfile-only'] },
  yarn1: { lockfile: 'yarn.lock', flags: ['--non-interactive'], lockOnly: [] },
  'yarn2+': { lockfile: 'yarn.lock', flags: ['--no-immutable'], lockOnly: ['--mode=update-lockfile'] },
};

/** Has the package manager take up the dependency on `tarball`. An earlier try may have failed after editing package.json. */
export function planLockfile(repo: Repo, manager: PackageManager, tarball: string, isManifestEdited: boolean): Step[] {
  const path = lockfileOf(manager);
  const lock = readBytes(join(repo.root, path));
  if (!isManifestEdited && lock?.includes(posix.basename(tarball))) return [];
  const apply = async () => {
    await runInstall(repo, manager);
    const created = !lock && readBytes(join(repo.root, path));
    if (created) await writeFile(createdLockfile(repo), created);
  };
  return [{ ...trackedLabel(path, `updated by ${manager.program}`), apply }];
}

/** Follows the removal of the dependency. A lockfile that the install created, and nobody has changed, goes too. */
export function planLockfileRemoval(repo: Repo, manager: PackageManager): Step[] {
  const path = lockfileOf(manager);
  const lock = readBytes(join(repo.root, path));
  if (!lock) return [];
  const isOurs = readBytes(createdLockfile(repo))?.equals(lock);
  if (isOurs && !hasPackages(repo, manager)) return [trackedFileRemoval(repo.root, path)];
  const apply = async () => {
    await runInstall(repo, manager);
    if (isOurs) remove(join(repo.root, path));
  };
  return [{ ...trackedLabel(path, isOurs ? 'removed' : `updated by ${manager.program}`), apply }];
}

/** In a clone whose packages are not installed, only the lockfile is written. */
async function runInstall(repo: Repo, manager: PackageManager): Promise<void> {
  const { program, name, packageDir } = manager;
  const { flags, lockOnly } = INSTALLS[name];
  const args = ['install', ...flags, ...(hasPackages(repo, manager) ? [] : lockOnly)];
  const options = { cwd: join(repo.root, packageDir), all: true, reject: false, stdin: 'ignore' } as const;
  const result = await withProgress(`running ${program} install`, () => execa(program, args, options));
  if (!result.failed) return;
  const cause = result.code === 'ENOENT' ? `${program} is not on PATH.` : result.all?.trim();
  throw new UserError(
    `package.json is edited, but ${program} could not update ${lockfileOf(manager)}:\n${cause}`,
    `Correct that, then run the same loghooks command again, or run: ${program} install`,
  );
}

function hasPackages({ root }: Repo, { installDir }: PackageManager): boolean {
  return ['node_modules', '.pnp.cjs'].some((name) => exists(join(root, installDir, name)));
}

function lockfileOf({ name, lockfile, installDir }: PackageManager): string {
  return lockfile ?? posix.join(installDir, INSTALLS[name].lockfile);
}

function createdLockfile(repo: Repo): string {
  return statePath(repo, 'undo', 'created-lockfile');
}
