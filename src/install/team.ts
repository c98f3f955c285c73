import { join, posix, resolve } from 'node:path';
import { execa } from 'execa';
import { readManifest } from '../core/config/data.ts';
import type { Step } from '../core/setup.ts';
import { isObject, tableAt } from '../system/collections.ts';
import { UserError } from '../system/errors.ts';
import { exists } from '../system/read-files.ts';
import type { Site } from './hosts/host.ts';
import { jsonStep, unjsonStep } from './json-steps.ts';
import { programFolder } from './runtime.ts';

// Under `--omit=dev` there is no loghooks to run. `exit 0` means the same to sh and to cmd.exe.
const PREPARE = 'loghooks prepare --husky || exit 0';
const MANAGERS = [
  { lockfile: 'pnpm-lock.yaml', add: ['pnpm', 'add', '--save-dev'] },
  { lockfile: 'yarn.lock', add: ['yarn', 'add', '--dev'] },
  { lockfile: 'bun.lock', add: ['bun', 'add', '--dev'] },
];
const NPM = { lockfile: 'package-lock.json', add: ['npm', 'install', '--save-dev'] };

/** Makes a teammate's `npm install` bring the hooks and the merge driver. */
export function planTeam(site: Site): { steps: Step[]; notes: string[] } {
  const { repo, packageDir } = site;
  const path = posix.join(packageDir, 'package.json');
  if (!exists(join(repo.root, path))) {
    throw new UserError(
      '--husky needs a package.json, and there is none in this folder or above it.',
      "Run it in your package's folder, or leave out --husky.",
    );
  }
  const script = jsonStep(repo, path, '"prepare" brings the hooks to every clone', (manifest) => {
    const { prepare } = tableAt(manifest, 'scripts');
    if (typeof prepare !== 'string' || prepare.trim() === '') return [[['scripts', 'prepare'], PREPARE]];
    const joint = /[;&]\s*$/.test(prepare) ? '' : ' &&';
    return isWired(prepare) ? [] : [[['scripts', 'prepare'], `${prepare}${joint} (${PREPARE})`]];
  });
  const manifest = readManifest(repo.root, path);
  if (['devDependencies', 'dependencies'].some((key) => 'loghooks' in tableAt(manifest, key)))
    return { steps: script, notes: [] };
  const { lockfile, add } =
    MANAGERS.find((each) => [packageDir, '.'].some((dir) => exists(join(repo.root, dir, each.lockfile)))) ??
    NPM;
  const source = findOwnSource();
  if (!source)
    return {
      steps: script,
      notes: [
        `For teammates to get the hooks, add loghooks to ${path}: ${add.join(' ')} <its git URL or tarball>`,
      ],
    };
  const apply = async () => {
    const [program = '', ...args] = add;
    const result = await execa(program, [...args, `loghooks@${source}`], {
      cwd: join(repo.root, packageDir),
      all: true,
      reject: false,
      stdin: 'ignore',
    });
    if (result.failed)
      throw new UserError(
        `${program} could not add loghooks:\n${result.all?.trim()}`,
        'Add it as a dev dependency yourself, then run the install again.',
      );
  };
  const notes = /^(?:git\+)?file:/.test(source)
    ? [`loghooks comes from ${source}. Teammates need a source that they can reach.`]
    : [];
  return {
    steps: [
      ...script,
      {
        target: posix.join(packageDir, lockfile),
        change: 'loghooks is a dev dependency',
        commit: true,
        apply,
      },
    ],
    notes,
  };
}

export function planTeamRemoval({ repo, packageDir }: Site): Step[] {
  return unjsonStep(repo, posix.join(packageDir, 'package.json'), (manifest) => {
    const { prepare } = tableAt(manifest, 'scripts');
    if (typeof prepare !== 'string' || !prepare.includes(PREPARE)) return [];
    const rest = prepare.replace(` && (${PREPARE})`, '').replace(` (${PREPARE})`, '');
    return [[['scripts', 'prepare'], prepare === PREPARE ? undefined : rest]];
  });
}

/** Whether a teammate's `npm install` runs loghooks. */
export function hasPrepare({ repo, packageDir }: Site): boolean {
  return isWired(tableAt(readManifest(repo.root, posix.join(packageDir, 'package.json')), 'scripts').prepare);
}

function isWired(script: unknown): boolean {
  return typeof script === 'string' && script.includes('loghooks prepare');
}

/** Where npx fetched this copy from. A name on a registry is never guessed. */
function findOwnSource(): string | undefined {
  const holder = resolve(programFolder(), '../../..');
  const { dependencies } = programFolder().endsWith(join('node_modules', 'loghooks', 'dist'))
    ? readManifest(holder, 'package.json')
    : { dependencies: undefined };
  const source = isObject(dependencies) ? dependencies.loghooks : undefined;
  if (typeof source !== 'string') return undefined;
  return source.startsWith('file:') ? `file:${resolve(holder, source.slice('file:'.length))}` : source;
}
