import { join, posix } from 'node:path';
import { readManifest } from '../core/config/data.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { askGit } from '../git/run.ts';
import { tableAt } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';
import { exists, realPath, relativeTo } from '../system/read-files.ts';
import type { InstallLocation } from './hosts/host.ts';
import { type JsonEdits, jsonRemovalStep, jsonStep } from './json-steps.ts';
import { planLockfile, planLockfileRemoval } from './lockfile.ts';
import { detectPackageManager, type PackageManager } from './package-managers.ts';
import { command } from '../system/command.ts';
import type { Plan } from './steps.ts';

// Under `--omit=dev` there is no loghooks to run. `exit 0` means the same to sh and to cmd.exe.
// husky has the same trouble: https://typicode.github.io/husky/how-to.html#ci-server-and-docker
const PREPARE = 'loghooks prepare --husky || exit 0';
const SCRIPTS = ['prepare', 'postinstall'];
const DEPENDENCY_TABLES = ['devDependencies', 'dependencies'];

type Manifest = Record<string, unknown>;

/**
 * Makes a teammate's install of the packages bring the hooks and the merge driver. With `addsScript` false, it only
 * points a dependency that exists at the tarball.
 */
export function planPackage(location: InstallLocation, tarball: string, addsScript: boolean): Plan {
  const { repo, packageDir } = location;
  const manager = detectPackageManager(location);
  if (!manager) {
    throw new UserError(
      '--husky needs a package.json, and there is none in this folder or above it.',
      `Run it in your package's folder. In a project of another language, run: ${command('install --vendor')}`,
    );
  }
  const script = scriptFor(manager);
  const source = `file:${posix.relative(posix.join('/', packageDir), `/${tarball}`)}`;
  const before = manifestAt(location);
  const isEdited = findDependency(before)?.source !== source;
  const changes = [
    isEdited && 'depends on that tarball',
    addsScript && !runsLoghooks(before, script) && `"${script}" sets up the hooks in every clone`,
  ];
  const steps = jsonStep(repo, manifestPath(location), changes.filter(Boolean).join('; '), (manifest) => {
    const edits: ReturnType<JsonEdits> = [];
    if (addsScript && !runsLoghooks(manifest, script))
      edits.push([['scripts', script], withOurCommand(tableAt(manifest, 'scripts')[script])]);
    if (isEdited) edits.push([[findDependency(manifest)?.table ?? 'devDependencies', 'loghooks'], source]);
    return edits;
  });
  steps.push(...planLockfile(repo, manager, tarball, isEdited));
  const notes: string[] = [];
  if (addsScript && steps.length > 0) {
    notes.push(`Teammates get the hooks when they run: ${manager.program} install`);
    if (script === 'postinstall' && before.private !== true)
      notes.push('Yarn runs no "prepare" script here. If you publish this package, leave "postinstall" out of what you publish.');
  }
  return { steps, notes };
}

/** Takes out our script, and the dependency if it is on the committed tarball. */
export function planPackageRemoval(location: InstallLocation): Step[] {
  const isVendored = dependencyKind(location) === 'vendored';
  const steps = jsonRemovalStep(location.repo, manifestPath(location), (manifest) => {
    const edits: ReturnType<JsonEdits> = [];
    const removeKey = (table: string, key: string) =>
      edits.push([Object.keys(tableAt(manifest, table)).length > 1 ? [table, key] : [table], undefined]);
    for (const name of SCRIPTS) {
      const script = tableAt(manifest, 'scripts')[name];
      if (script === PREPARE) removeKey('scripts', name);
      else if (typeof script === 'string' && script.includes(PREPARE))
        edits.push([['scripts', name], script.replace(` && (${PREPARE})`, '').replace(` (${PREPARE})`, '')]);
    }
    const dependency = findDependency(manifest);
    if (isVendored && dependency) removeKey(dependency.table, 'loghooks');
    return edits;
  });
  const manager = isVendored && detectPackageManager(location);
  return manager ? [...steps, ...planLockfileRemoval(location.repo, manager)] : steps;
}

/** Whether a teammate's install of the packages runs loghooks. */
export function hasPrepare(location: InstallLocation): boolean {
  const manager = detectPackageManager(location);
  return manager !== undefined && runsLoghooks(manifestAt(location), scriptFor(manager));
}

/** Whether any script calls loghooks, though perhaps one that this package manager never runs. */
export function hasOurScript(location: InstallLocation): boolean {
  return SCRIPTS.some((script) => runsLoghooks(manifestAt(location), script));
}

/** Where the project gets loghooks from. A `location` is a git URL or a path, as release 0.1.0 wrote them. */
export function dependencyKind(location: InstallLocation): 'vendored' | 'location' | 'other' | undefined {
  const source = findDependency(manifestAt(location))?.source;
  if (source === undefined) return undefined;
  if (/^file:(?:\.\.?\/)*\.loghooks\/loghooks-[^/]*\.tgz$/.test(source)) return 'vendored';
  return /^(?:git|file:|link:|https?:|[./])|^[\w-]+\/[\w.-]+(?:#|$)/.test(source) ? 'location' : 'other';
}

/** Yarn 2 and later never run `prepare`, and Yarn 1 runs it only at the root of a workspace. */
function scriptFor({ name, packageDir, installDir }: PackageManager): string {
  return name === 'yarn2+' || (name === 'yarn1' && packageDir !== installDir) ? 'postinstall' : 'prepare';
}

function withOurCommand(script: unknown): string {
  if (typeof script !== 'string' || script.trim() === '') return PREPARE;
  return `${script}${/[;&]\s*$/.test(script) ? '' : ' &&'} (${PREPARE})`;
}

function runsLoghooks(manifest: Manifest, name: string): boolean {
  const script = tableAt(manifest, 'scripts')[name];
  return typeof script === 'string' && script.includes('loghooks prepare');
}

function findDependency(manifest: Manifest): { table: string; source: string } | undefined {
  const table = DEPENDENCY_TABLES.find((key) => 'loghooks' in tableAt(manifest, key));
  return table ? { table, source: String(tableAt(manifest, table).loghooks) } : undefined;
}

function manifestPath({ packageDir }: InstallLocation): string {
  return posix.join(packageDir, 'package.json');
}

function manifestAt(location: InstallLocation): Manifest {
  return readManifest(location.repo.root, manifestPath(location));
}

/** In a monorepo, loghooks need not be in the root's package.json. If none has it, `orNearest` looks up from here. */
export async function locateInstall(repo: Repo, orNearest = false): Promise<InstallLocation> {
  const grep = ['grep', '--no-color', '--untracked', '-z', '-l', '-E', '"loghooks" *: *"|loghooks prepare'];
  const manifests = await askGit(repo, [...grep, '--', 'package.json', '*/package.json']);
  const folders = (manifests?.split('\0') ?? []).filter(Boolean).map((path) => posix.dirname(path));
  const [shortest] = folders.toSorted((a, b) => a.length - b.length);
  return { repo, packageDir: shortest ?? (orNearest ? nearestPackageDir(repo) : '.') };
}

function nearestPackageDir({ root }: Repo): string {
  let folder = relativeTo(realPath(root), realPath(process.cwd())) || '.';
  while (folder !== '.' && !exists(join(root, folder, 'package.json'))) folder = posix.dirname(folder);
  return folder;
}
