import { dirname, join } from 'node:path';
import attributes from '../../templates/gitattributes?raw';
import vendoredAttributes from '../../templates/gitattributes-vendored?raw';
import { SAVED_BASELINE } from '../core/baseline.ts';
import { LAUNCHER, programFile } from '../core/program-name.ts';
import { SAVED_CONFIG } from '../core/project.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { statePath } from '../git/repo.ts';
import { must } from '../system/collections.ts';
import { exists, insideRoot, listFolder, readBytes, readText } from '../system/read-files.ts';
import { VERSION } from '../system/version.ts';
import { remove, removeAndTidy } from '../system/write-files.ts';
import type { InstallLocation } from './hosts/host.ts';
import { launcherScript, RUNNER, runScript } from './shims.ts';
import { displayPath, fileStep, labelled, trackedFileRemoval, trackedFileStep } from './steps.ts';

const ENTRY = 'loghooks.cjs';
// A checkout with CRLF line ends would break the runner script, and a project's own attributes may damage the tarball.
const ATTRIBUTES = '.loghooks/.gitattributes';

/** The folder of the running program: a bundle that needs nothing but Node. */
export function programFolder(): string {
  return dirname(programFile());
}

/** The names of its files, in a fixed order. The entry file is last: hooks take its presence to mean that a copy is whole. */
export function programFiles(): string[] {
  return [
    ...filesIn(programFolder())
      .filter((name) => name !== ENTRY)
      .sort(),
    ENTRY,
  ];
}

/** Leaves out the code cache, and what a file manager or an interrupted write has left. */
function filesIn(folder: string): string[] {
  return listFolder(folder)
    .filter((entry) => entry.isFile() && !/^\.|\.tmp$/.test(entry.name))
    .map(({ name }) => name);
}

/** A copy of this program under the git directory, so that hooks need neither the network nor the npx cache. */
export function planRuntime(repo: Repo): Step[] {
  const source = programFolder();
  const folder = statePath(repo, 'runtime');
  const names = programFiles();
  const planCopy = (name: string) => fileStep(join(folder, name), must(readBytes(join(source, name))));
  // A copy that came from the tarball has no source maps, and is still up to date.
  const isCurrent = names.every((name) => name.endsWith('.map') || planCopy(name).length === 0);
  const copies = isCurrent ? [] : names.flatMap(planCopy);
  if (copies.length > 0)
    for (const name of filesIn(folder).filter((each) => !names.includes(each)))
      copies.push({ apply: () => remove(join(folder, name)) });
  const steps = [...copies, ...fileStep(statePath(repo, LAUNCHER), launcherScript(), {}, true)];
  const node = rememberedNode(repo);
  if (copies.length > 0 || !node || !exists(node))
    steps.push(...fileStep(statePath(repo, 'node'), `${process.execPath}\n`));
  const change = `a copy of loghooks ${VERSION} for the hooks`;
  return labelled(`${displayPath(repo, statePath(repo))}/`, change, steps);
}

/** Saved answers are the user's words, and stay. */
export function planRuntimeRemoval(repo: Repo): Step[] {
  const names = [
    'runtime',
    'vendored',
    'cache',
    'node',
    'hooks',
    'undo',
    LAUNCHER,
    SAVED_CONFIG,
    SAVED_BASELINE,
  ];
  const paths = names.map((name) => statePath(repo, name)).filter(exists);
  if (paths.length === 0) return [];
  const apply = () => {
    for (const path of paths) removeAndTidy(path, repo.commonDir);
  };
  return labelled(`${displayPath(repo, statePath(repo))}/`, 'the copy of loghooks removed', [{ apply }]);
}

export function rememberedNode(repo: Repo): string | undefined {
  return readBytes(statePath(repo, 'node'))?.toString().trim();
}

/** The script that committed hook lines call, so that they need hold no path of any one machine. */
export function planRunner({ repo: { root }, packageDir }: InstallLocation): Step[] {
  return trackedFileStep(root, RUNNER, runScript(packageDir), 'finds loghooks in any clone');
}

/** Adds the lines that are missing, and keeps any others. */
export function planAttributes({ root }: Repo, isVendored: boolean): Step[] {
  const text = readText(root, ATTRIBUTES)?.text ?? '';
  const wanted = `${attributes}${isVendored ? vendoredAttributes : ''}`.trimEnd().split('\n');
  const present = text.split(/\r?\n/).filter(Boolean);
  const missing = wanted.filter((line) => !present.includes(line));
  if (missing.length === 0 || (text !== '' && !isVendored)) return [];
  const change = 'keeps line ends as they are';
  return trackedFileStep(root, ATTRIBUTES, `${[...present, ...missing].join('\n')}\n`, change);
}

export function planRunnerRemoval({ root }: Repo): Step[] {
  const paths = [RUNNER, ATTRIBUTES].filter((path) => exists(insideRoot(root, path)));
  return paths.map((path) => trackedFileRemoval(root, path));
}
