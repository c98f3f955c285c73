import { join, posix, resolve } from 'node:path';
import { execa } from 'execa';
import { readManifest } from '../core/config/data.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { askGit } from '../git/run.ts';
import { tableAt } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';
import { exists, realPath, relativeTo } from '../system/read-files.ts';
import type { InstallLocation } from './hosts/host.ts';
import { jsonRemovalStep, jsonStep } from './json-steps.ts';
import { programFolder } from './runtime.ts';
import type { Plan } from './steps.ts';
import { trackedLabel } from './steps.ts';

// Under `--omit=dev` there is no loghooks to run. `exit 0` means the same to sh and to cmd.exe.
// husky has the same trouble: https://typicode.github.io/husky/how-to.html#ci-server-and-docker
const PREPARE = 'loghooks prepare --husky || exit 0';
const MANAGERS = [
  { lockfile: 'pnpm-lock.yaml', program: 'pnpm', args: ['add', '--save-dev'] },
  { lockfile: 'yarn.lock', program: 'yarn', args: ['add', '--dev'] },
  { lockfile: 'bun.lock', program: 'bun', args: ['add', '--dev'] },
];
const NPM = { lockfile: 'package-lock.json', program: 'npm', args: ['install', '--save-dev'] };

/** Makes a teammate's `npm install` bring the hooks and the merge driver. */
export function planPrepareScript({ repo, packageDir }: InstallLocation): Plan {
  const path = posix.join(packageDir, 'package.json');
  if (!exists(join(repo.root, path))) {
    const message = '--husky needs a package.json, and there is none in this folder or above it.';
    throw new UserError(message, "Run it in your package's folder, or leave out --husky.");
  }
  const steps = jsonStep(repo, path, '"prepare" brings the hooks to every clone', (manifest) => {
    const { prepare } = tableAt(manifest, 'scripts');
    if (typeof prepare !== 'string' || prepare.trim() === '') return [[['scripts', 'prepare'], PREPARE]];
    const operator = /[;&]\s*$/.test(prepare) ? '' : ' &&';
    return runsLoghooks(prepare) ? [] : [[['scripts', 'prepare'], `${prepare}${operator} (${PREPARE})`]];
  });
  const manifest = readManifest(repo.root, path);
  if (['devDependencies', 'dependencies'].some((key) => 'loghooks' in tableAt(manifest, key)))
    return { steps, notes: [] };

  const hasFile = (name: string) => [packageDir, '.'].some((dir) => exists(join(repo.root, dir, name)));
  const { lockfile, program, args } = MANAGERS.find((manager) => hasFile(manager.lockfile)) ?? NPM;
  const source = findOwnSource();
  if (!source) {
    const add = `${program} ${args.join(' ')} <its git URL or tarball>`;
    return { steps, notes: [`For teammates to get the hooks, add loghooks to ${path}: ${add}`] };
  }
  const apply = async () => {
    const options = { cwd: join(repo.root, packageDir), all: true, reject: false, stdin: 'ignore' } as const;
    const result = await execa(program, [...args, `loghooks@${source}`], options);
    const remedy = 'Add it as a dev dependency yourself, then run the install again.';
    if (result.failed)
      throw new UserError(`${program} could not add loghooks:\n${result.all?.trim()}`, remedy);
  };
  steps.push({ ...trackedLabel(posix.join(packageDir, lockfile), 'loghooks is a dev dependency'), apply });
  if (!/^(?:git\+)?file:/.test(source)) return { steps, notes: [] };
  return { steps, notes: [`loghooks comes from ${source}. Teammates need a source that they can reach.`] };
}

export function planPrepareScriptRemoval({ repo, packageDir }: InstallLocation): Step[] {
  return jsonRemovalStep(repo, posix.join(packageDir, 'package.json'), (manifest) => {
    const { prepare } = tableAt(manifest, 'scripts');
    if (typeof prepare !== 'string' || !prepare.includes(PREPARE)) return [];
    const rest = prepare.replace(` && (${PREPARE})`, '').replace(` (${PREPARE})`, '');
    return [[['scripts', 'prepare'], prepare === PREPARE ? undefined : rest]];
  });
}

/** Whether a teammate's `npm install` runs loghooks. */
export function hasPrepare({ repo, packageDir }: InstallLocation): boolean {
  const manifest = readManifest(repo.root, posix.join(packageDir, 'package.json'));
  return runsLoghooks(tableAt(manifest, 'scripts').prepare);
}

function runsLoghooks(script: unknown): boolean {
  return typeof script === 'string' && script.includes('loghooks prepare');
}

/** Where npx fetched this copy from. A name on a registry is never guessed. */
function findOwnSource(): string | undefined {
  if (!programFolder().endsWith(join('node_modules', 'loghooks', 'dist'))) return undefined;
  const npxFolder = resolve(programFolder(), '../../..');
  const source = tableAt(readManifest(npxFolder, 'package.json'), 'dependencies').loghooks;
  if (typeof source !== 'string') return undefined;
  return source.startsWith('file:') ? `file:${resolve(npxFolder, source.slice('file:'.length))}` : source;
}

/** In a monorepo, loghooks need not be in the root's package.json. If none has it, `orNearest` looks up from here. */
export async function locateInstall(repo: Repo, orNearest = false): Promise<InstallLocation> {
  const grep = ['grep', '--untracked', '-z', '-l', '-E', '"loghooks" *: *"|loghooks prepare'];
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
