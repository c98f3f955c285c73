import { dirname, join } from 'node:path';
import { SAVED_BASELINE } from '../core/baseline.ts';
import { LAUNCHER, programFile } from '../core/program-name.ts';
import { SAVED_CONFIG } from '../core/project.ts';
import type { Step } from '../core/setup.ts';
import { type Repo, statePath } from '../git/repo.ts';
import { exists, listFolder, readBytes } from '../system/read-files.ts';
import { VERSION } from '../system/version.ts';
import { removeAndTidy } from '../system/write-files.ts';
import { launcherScript } from './shims.ts';
import { fileStep, labelled, shown } from './steps.ts';

const ENTRY = 'loghooks.cjs';

/** The folder of the running program: a bundle that needs nothing but Node. */
export function programFolder(): string {
  return dirname(programFile());
}

/** A copy of this program under the git directory, so that hooks need neither the network nor the npx cache. */
export function planRuntime(repo: Repo): Step[] {
  const source = programFolder();
  const folder = statePath(repo, 'runtime');
  // The entry file goes last: hooks take its presence to mean that the copy is whole.
  const names = [
    ...listFolder(source).flatMap((entry) => (entry.isFile() && entry.name !== ENTRY ? entry.name : [])),
    ENTRY,
  ];
  const copies = names.flatMap((name) => fileStep(join(folder, name), readBytes(join(source, name)) ?? ''));
  const steps = [
    ...copies,
    ...fileStep(statePath(repo, LAUNCHER), launcherScript(), {}, true),
    ...(rememberedNodeWorks(repo) && copies.length === 0
      ? []
      : fileStep(statePath(repo, 'node'), `${process.execPath}\n`)),
  ];
  return labelled(
    `${shown(repo, statePath(repo))}/`,
    `a copy of loghooks ${VERSION} for the hooks to run`,
    steps,
  );
}

/** Saved answers are the user's words, and stay. */
export function planRuntimeRemoval(repo: Repo): Step[] {
  const names = ['runtime', 'cache', 'node', 'hooks', 'undo', LAUNCHER, SAVED_CONFIG, SAVED_BASELINE];
  const paths = names.map((name) => statePath(repo, name)).filter(exists);
  if (paths.length === 0) return [];
  const apply = () => {
    for (const path of paths) removeAndTidy(path, repo.commonDir);
  };
  return [{ target: `${shown(repo, statePath(repo))}/`, change: 'the copy of loghooks removed', apply }];
}

export function rememberedNode(repo: Repo): string | undefined {
  return readBytes(statePath(repo, 'node'))?.toString().trim();
}

function rememberedNodeWorks(repo: Repo): boolean {
  const node = rememberedNode(repo);
  return node !== undefined && exists(node);
}
