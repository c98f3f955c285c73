import { delimiter, join, posix } from 'node:path';
import { execa } from 'execa';
import type { Step } from '../../core/setup.ts';
import { statePath } from '../../git/repo.ts';
import { isDefined, unique } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { exists, insideRoot, isExecutable, readJsonIfValid, readText } from '../../system/read-files.ts';
import { moveFile, remove, writeFile } from '../../system/write-files.ts';
import { HOOKS, type HookName, hookBlock } from '../shims.ts';
import { displayPath, trackedFileRemoval } from '../steps.ts';
import { backupFolder, clearBackupFolder, linkSiblings, planBackup, unusedPath } from './backups.ts';
import {
  findScriptFault,
  hasOurBlock,
  planLineEnds,
  planLineEndsRemoval,
  readScript,
  scriptIncludes,
  scriptStep,
} from './hook-files.ts';
import type { Host, InstallLocation } from './host.ts';
import { hasOtherJobs, planJobs, planJobsRemoval, SCRIPT } from './lefthook-config.ts';

const CONFIGS = ['yml', 'yaml', 'toml', 'json', 'jsonc'].flatMap((type) =>
  ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${type}`),
);

/** Undefined unless the project has a lefthook config, and this machine a lefthook to run it. */
export function lefthookHost(location: InstallLocation, folder: string): Host | undefined {
  const { repo } = location;
  const config = CONFIGS.find((path) => exists(join(repo.root, path)));
  const program = config && findProgram(location, folder);
  if (!config || !program) return undefined;
  const text = readText(repo.root, config)?.text ?? '';
  // https://lefthook.dev/configuration/source_dir
  const sourceDir = /^\s*"?source_dir"?\s?[:=]\s*["']?([^"'\s#,]+)/m.exec(text)?.[1] ?? '.lefthook';
  const scriptOf = (hook: HookName) => posix.join(sourceDir, hook, SCRIPT);
  // https://github.com/evilmartians/lefthook/blob/0a340918692b745307971e00f0def0cbfaec0d33/internal/templates/hook.tmpl
  const callsLefthook = (hook: HookName) => scriptIncludes(join(folder, hook), 'call_lefthook');
  const isActive = (hook: HookName) => callsLefthook(hook) && isExecutable(join(folder, hook));
  // This file lists the hooks that lefthook runs only because of our jobs.
  const addedHooksFile = statePath(repo, 'undo', 'lefthook-hooks.json');
  const readAddedHooks = () => [readJsonIfValid(addedHooksFile) ?? []].flat();

  /** `lefthook install` would turn off the user's hooks, so they are backed up first, and called from our scripts. */
  const installLefthook = async () => {
    const added = HOOKS.filter((hook) => !callsLefthook(hook));
    await writeFile(addedHooksFile, JSON.stringify(unique([...readAddedHooks(), ...added])));
    for (const hook of HOOKS) {
      const path = join(folder, hook);
      for (const ours of [path, `${path}.old`, `${path}.legacy`].filter(hasOurBlock)) remove(ours);
      if (added.includes(hook) && exists(path)) planBackup(path, join(backupFolder(folder), hook)).move();
    }
    const options = { cwd: repo.root, all: true, reject: false, stdin: 'ignore', timeout: 60_000 } as const;
    const result = await execa(program, ['install', '--force'], options);
    linkSiblings(folder);
    const remedy = 'Correct that, then run the install again.';
    if (result.failed) throw new UserError(`lefthook install failed: ${result.all?.trim()}`, remedy);
  };

  const planScript = (hook: HookName): Step[] => {
    const path = scriptOf(hook);
    const block = hookBlock(hook, { earlier: `"$(git rev-parse --git-path hooks).before-loghooks/${hook}"` });
    return scriptStep(insideRoot(repo.root, path), block, { target: path, commit: true }, true);
  };

  /** A backup gets its place back, unless lefthook has come to need that place for jobs of the user's. */
  const planRestoringHook = (hook: HookName): Step[] => {
    const [path, backup] = [join(folder, hook), join(backupFolder(folder), hook)];
    if (!hasOtherJobs(config, text, hook))
      return [{ apply: () => (exists(backup) ? moveFile(backup, path) : remove(path)) }];
    if (!exists(backup)) return [];
    const savedAs = unusedPath(`${path}.old`);
    const change = `your earlier hook, which no longer runs: lefthook has ${hook} jobs now, so call it from one`;
    return [{ target: displayPath(repo, savedAs), change, apply: () => moveFile(backup, savedAs) }];
  };

  return {
    name: 'lefthook',
    isShared: true,
    // An older lefthook cannot run a single job, and must not run them all.
    probeCommands: (hook, args) => [
      [join(folder, hook), ...args, '--job', SCRIPT, '--skip-lfs', '--no-auto-install'],
      ['sh', scriptOf(hook), ...args],
    ],
    findFault(hook) {
      if (!isActive(hook)) return { kind: 'lefthookInactive' };
      if (!text.includes(SCRIPT)) return { kind: 'noLefthookJob', detail: config };
      return findScriptFault(join(repo.root, scriptOf(hook)), false);
    },
    planInstall() {
      const steps = [
        ...HOOKS.flatMap(planScript),
        ...planJobs(repo, config, text),
        ...planLineEnds(repo.root, sourceDir, [SCRIPT]),
      ];
      const target = `${displayPath(repo, folder)}/`;
      if (!HOOKS.every(isActive))
        steps.push({ target, change: 'set up by lefthook', apply: installLefthook });
      return steps;
    },
    planUninstall() {
      const scripts = HOOKS.map(scriptOf).filter((path) => hasOurBlock(insideRoot(repo.root, path)));
      const steps = planJobsRemoval(repo, config, text);
      steps.push(...scripts.map((path) => trackedFileRemoval(repo.root, path)));
      if (steps.length === 0) return [];
      steps.push(...planLineEndsRemoval(repo.root, sourceDir));
      const added = HOOKS.filter((hook) => readAddedHooks().includes(hook) && callsLefthook(hook));
      return [...steps, ...added.flatMap(planRestoringHook), { apply: () => clearBackupFolder(folder) }];
    },
  };
}

function findProgram({ repo, packageDir }: InstallLocation, folder: string): string | undefined {
  const binFolders = [packageDir, '.'].map((dir) => join(repo.root, dir, 'node_modules/.bin'));
  binFolders.push(...(process.env.PATH ?? '').split(delimiter));
  const installed = binFolders.flatMap((dir) => [join(dir, 'lefthook'), join(dir, 'lefthook.exe')]);
  // lefthook's own hook files name the binary that wrote them.
  const scripts = HOOKS.map((hook) => readScript(join(folder, hook))).filter(isDefined);
  const named = scripts.map((script) => /^\s*elif (\S*\/lefthook) -h/m.exec(script)?.[1]);
  return [...installed, ...named.filter(isDefined)].find(isExecutable);
}
