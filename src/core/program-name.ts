import { delimiter, join } from 'node:path';
import { type Repo, statePath } from '../git/repo.ts';
import { memoize, tableAt } from '../system/collections.ts';
import { pasteQuote } from '../system/command.ts';
import { attempt } from '../system/errors.ts';
import { exists, fromCwd, isExecutable, realPath, relativeTo, withSlashes } from '../system/read-files.ts';
import { workingFolder } from '../system/run-context.ts';
import { readManifest } from './config/data.ts';
import { canRunVendored, VENDORED_RUNNER } from './vendored.ts';

export const LAUNCHER = 'loghooks';
/** Without `--no`, npx downloads a package that is not installed, and this name on the public registry is not ours. */
const LOCAL_NPX = 'npx --no loghooks';

/** The command-line program of this bundle. */
export function programFile(): string {
  return join(__dirname, 'loghooks.cjs');
}

/** Returns how to spell loghooks so that it runs when pasted into the user's own shell. */
export function programSpeller(repo: Repo | undefined, mayUseCopy = true): () => string {
  const spellIn = memoize((folder: string) => {
    if (isOnPath()) return 'loghooks';
    if (repo && mayUseCopy && exists(join(repo.root, 'node_modules/.bin/loghooks'))) return LOCAL_NPX;
    if (repo && mayUseCopy && canRunVendored(repo.root))
      return `node ${pasteQuote(fromCwd(repo.root, VENDORED_RUNNER))}`;
    // The launcher is a script for sh, which PowerShell and cmd.exe cannot start.
    const isWindows = process.platform === 'win32';
    const launcher = repo && mayUseCopy && statePath(repo, isWindows ? 'runtime/loghooks.cjs' : LAUNCHER);
    if (!launcher || !exists(launcher)) return `node ${pasteQuote(withSlashes(programFile()))}`;
    // In a hook, GIT_PREFIX is the folder that the user is in.
    const atRoot = !process.env.GIT_PREFIX && realPath(folder) === realPath(repo.root);
    const path = pasteQuote((atRoot && relativeTo(repo.root, launcher)) || withSlashes(launcher));
    return isWindows ? `node ${path}` : path;
  });
  return () => spellIn(workingFolder());
}

/** npx, npm scripts and husky put node_modules/.bin on PATH, but the user's shell does not have it. */
function isOnPath(): boolean {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .some(
      (folder) =>
        folder &&
        !/node_modules[\\/]\.bin/.test(folder) &&
        attempt(() => isExecutable(join(folder, 'loghooks'))),
    );
}

/** How to spell loghooks in a committed file: never by a path of this machine, nor so that npx may download that name. */
export function portableProgram(root: string, isVendored = canRunVendored(root)): string {
  if (isVendored) return `node ${VENDORED_RUNNER}`;
  const manifest = readManifest(root, 'package.json');
  return ['devDependencies', 'dependencies'].some((key) => 'loghooks' in tableAt(manifest, key))
    ? LOCAL_NPX
    : 'loghooks';
}
