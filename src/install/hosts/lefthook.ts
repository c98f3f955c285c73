import { delimiter, join, posix } from 'node:path';
import { execa } from 'execa';
import type { Step } from '../../core/setup.ts';
import { statePath } from '../../git/repo.ts';
import { editBytes } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import {
  exists,
  insideRoot,
  isExecutable,
  readBytes,
  readJsonIfValid,
  readText,
} from '../../system/read-files.ts';
import { moveFile, remove, removeAndTidy, writeFile } from '../../system/write-files.ts';
import { jsonStep, unjsonStep } from '../json-steps.ts';
import { HOOKS, type HookName, hookBlock } from '../shims.ts';
import { fileStep, shown } from '../steps.ts';
import type { Host, Site } from './host.ts';
import { clearKeptFolder, keptFolder, linkSiblings } from './kept-folder.ts';
import { hasOtherJobs, isJsonConfig, JOBS, SCRIPT, withJobs, withoutJobs } from './lefthook-config.ts';
import { findScriptFault, freeName, isOurs, planKeeping, readScript, scriptStep } from './slots.ts';

const CONFIGS = ['yml', 'yaml', 'toml', 'json', 'jsonc'].flatMap((type) =>
  ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${type}`),
);

/** Undefined unless the project has a lefthook config, and this machine a lefthook to run it. */
export function lefthookHost(site: Site, folder: string): Host | undefined {
  const { repo } = site;
  const config = CONFIGS.find((path) => exists(join(repo.root, path)));
  const program = config && findProgram(site, folder);
  if (!config || !program) return undefined;
  const text = readText(repo.root, config)?.text ?? '';
  const sourceDir = /^\s*"?source_dir"?\s?[:=]\s*["']?([^"'\s#,]+)/m.exec(text)?.[1] ?? '.lefthook';
  const scriptOf = (hook: HookName) => posix.join(sourceDir, hook, SCRIPT);
  const isLefthooks = (hook: HookName) => readScript(join(folder, hook))?.includes('call_lefthook') ?? false;
  const isJson = isJsonConfig(config);
  const addedFile = statePath(repo, 'undo', 'lefthook-hooks.json');
  const editConfig = (edit: (current: string) => string, change: string) => {
    const absolute = insideRoot(repo.root, config);
    return fileStep(
      absolute,
      editBytes(config, readBytes(absolute), (current = '') => edit(current)),
      { target: config, change, commit: true },
    );
  };

  /** lefthook would turn off the hooks whose place it now takes, so they are kept, and called from our scripts. */
  const takeOver = async () => {
    const added = HOOKS.filter((hook) => !isLefthooks(hook));
    await writeFile(
      addedFile,
      JSON.stringify([...new Set([...[readJsonIfValid(addedFile) ?? []].flat(), ...added])]),
    );
    for (const hook of HOOKS) {
      const path = join(folder, hook);
      for (const ours of [path, `${path}.old`, `${path}.legacy`].filter(isOurs)) remove(ours);
      if (added.includes(hook) && exists(path))
        planKeeping({ path, kept: join(keptFolder(folder), hook) }).keep();
    }
    const result = await execa(program, ['install', '--force'], {
      cwd: repo.root,
      all: true,
      reject: false,
      stdin: 'ignore',
      timeout: 60_000,
    });
    linkSiblings(folder);
    if (result.failed)
      throw new UserError(
        `lefthook install failed: ${result.all?.trim()}`,
        'Correct that, then run the install again.',
      );
  };

  /** A kept hook gets its place back, unless lefthook has come to need that place for jobs of the user's. */
  const planGivingBack = (): Step[] => {
    const added = [readJsonIfValid(addedFile) ?? []].flat();
    const steps = HOOKS.filter((hook) => added.includes(hook) && isLefthooks(hook)).flatMap(
      (hook): Step[] => {
        const [path, kept] = [join(folder, hook), join(keptFolder(folder), hook)];
        if (!hasOtherJobs(config, text, hook))
          return [{ apply: () => (exists(kept) ? moveFile(kept, path) : remove(path)) }];
        if (!exists(kept)) return [];
        const aside = freeName(`${path}.old`);
        const change = `your earlier hook, which no longer runs: lefthook has ${hook} jobs now, so call it from one`;
        return [{ target: shown(repo, aside), change, apply: () => moveFile(kept, aside) }];
      },
    );
    return [...steps, { apply: () => clearKeptFolder(folder) }];
  };

  return {
    name: 'lefthook',
    isShared: true,
    // An older lefthook cannot run a single job, and must not run them all.
    probes: (hook, args) => [
      [join(folder, hook), ...args, '--job', SCRIPT, '--skip-lfs', '--no-auto-install'],
      ['sh', scriptOf(hook), ...args],
    ],
    findFault(hook) {
      if (!isLefthooks(hook) || !isExecutable(join(folder, hook))) return 'is not installed by lefthook';
      return text.includes(SCRIPT)
        ? findScriptFault(join(repo.root, scriptOf(hook)), false)
        : `has no job in ${config}`;
    },
    planInstall() {
      const earlier = (hook: HookName) => `"$(git rev-parse --git-path hooks).before-loghooks/${hook}"`;
      const isCurrent = HOOKS.every((hook) => isLefthooks(hook) && isExecutable(join(folder, hook)));
      return [
        ...HOOKS.flatMap((hook) =>
          scriptStep(
            insideRoot(repo.root, scriptOf(hook)),
            hookBlock(hook, { earlier: earlier(hook) }),
            { target: scriptOf(hook), commit: true },
            true,
          ),
        ),
        ...(isJson
          ? jsonStep(repo, config, 'our jobs added', () =>
              text.includes(SCRIPT) ? [] : HOOKS.map((hook) => [[hook, 'scripts', SCRIPT], JOBS[hook]]),
            )
          : text.split(SCRIPT).length > HOOKS.length
            ? []
            : editConfig((current) => withJobs(config, current), 'our jobs added')),
        ...(isCurrent
          ? []
          : [{ target: `${shown(repo, folder)}/`, change: 'set up by lefthook', apply: takeOver }]),
      ];
    },
    planUninstall() {
      const scripts = HOOKS.map(scriptOf).filter((path) => isOurs(insideRoot(repo.root, path)));
      const steps: Step[] = [
        ...(isJson
          ? unjsonStep(repo, config, (value) =>
              JSON.stringify(value).includes(SCRIPT)
                ? HOOKS.map((hook) => [
                    hasOtherJobs(config, text, hook) ? [hook, 'scripts', SCRIPT] : [hook],
                    undefined,
                  ])
                : [],
            )
          : editConfig(withoutJobs, 'our jobs removed')),
        ...scripts.map((path) => ({
          target: path,
          change: 'removed',
          commit: true,
          apply: () => removeAndTidy(join(repo.root, path), repo.root),
        })),
      ];
      return steps.length > 0 ? [...steps, ...planGivingBack()] : [];
    },
  };
}

/** lefthook's own hook files name the binary that wrote them. */
function findProgram({ repo, packageDir }: Site, folder: string): string | undefined {
  const named = HOOKS.flatMap(
    (hook) => /^\s*elif (\S*\/lefthook) -h/m.exec(readScript(join(folder, hook)) ?? '')?.[1] ?? [],
  );
  const folders = [
    ...[packageDir, '.'].map((dir) => join(repo.root, dir, 'node_modules/.bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ];
  return [
    ...folders.flatMap((dir) => ['lefthook', 'lefthook.exe'].map((name) => join(dir, name))),
    ...named,
  ].find(isExecutable);
}
