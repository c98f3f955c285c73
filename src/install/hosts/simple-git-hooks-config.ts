import { join, posix } from 'node:path';
import { readManifest } from '../../core/config/data.ts';
import type { Step } from '../../core/setup.ts';
import { HOOK_SCRIPTS } from '../../gate/setup-commits.ts';
import type { Repo } from '../../git/repo.ts';
import { askGit } from '../../git/run.ts';
import { isDefined, isObject, tableAt } from '../../system/collections.ts';
import { attempt, UserError } from '../../system/errors.ts';
import { exists, readText } from '../../system/read-files.ts';
import { jsonRemovalStep, jsonStep } from '../json-steps.ts';
import { HOOKS, type HookName } from '../shims.ts';
import { trackedEditStep } from '../steps.ts';
import { readScript } from './hook-files.ts';
import { GIT_HOOKS } from './hooks-path.ts';
import type { InstallLocation } from './host.ts';

export const SIMPLE_GIT_HOOKS = 'simple-git-hooks';
/** Only the hook files that simple-git-hooks writes have this. */
export const GENERATED_MARK = 'SKIP_SIMPLE_GIT_HOOKS';

// In the order in which it looks: https://github.com/toplenboren/simple-git-hooks#additional-configuration-options
const FILES = [
  ...['.', ''].flatMap((dot) => ['cjs', 'js', 'mjs'].map((type) => `${dot}${SIMPLE_GIT_HOOKS}.${type}`)),
  `.${SIMPLE_GIT_HOOKS}.json`,
  `${SIMPLE_GIT_HOOKS}.json`,
];
const OWN_CONFIG = 'const hooksBeforeLoghooks =';
const JS_BLOCK = /\r?\n\/\/ loghooks:start\b[\s\S]*?\/\/ loghooks:end\b.*(?:\r?\n)?/;

export interface ConfigFile {
  path: string;
  /** The config's text. For package.json, that is only its own section. */
  text: string;
}

export function scriptOf(hook: HookName): string {
  return `${HOOK_SCRIPTS}${hook}.sh`;
}

/**
 * What goes before the user's own command. The script is read into the hook's shell, so that it can hand git's input
 * on. A branch from before the install has no such script.
 */
export function callOf(hook: HookName): string {
  return `[ ! -f ${scriptOf(hook)} ] || . ${scriptOf(hook)}`;
}

export function withoutCall(text: string, hook: HookName): string {
  return text.replace(`${callOf(hook)}; `, '').replace(callOf(hook), '');
}

/** The config that simple-git-hooks reads. One in another package counts only if the hooks in `folder` come from it. */
export async function findSimpleGitHooks(
  { repo, packageDir }: InstallLocation,
  folder: string,
): Promise<ConfigFile | undefined> {
  const dirs = ['.', packageDir];
  const scripts = GIT_HOOKS.map((name) => readScript(join(folder, name)) ?? '').join('');
  if (scripts.includes(GENERATED_MARK) || HOOKS.some((hook) => scripts.includes(callOf(hook)))) {
    const grep = ['grep', '--untracked', '-z', '-l', '-F', `"${SIMPLE_GIT_HOOKS}"`, '--', '*/package.json'];
    const manifests = (await askGit(repo, grep))?.split('\0').filter(Boolean) ?? [];
    dirs.push(...manifests.map((path) => posix.dirname(path)));
  }
  return dirs.map((dir) => findConfigIn(repo.root, dir)).find(isDefined);
}

function findConfigIn(root: string, dir: string): ConfigFile | undefined {
  const manifestPath = posix.join(dir, 'package.json');
  const manifest = attempt(() => readManifest(root, manifestPath)) ?? {};
  // A script may name a config of its own: `simple-git-hooks ./config/hooks.json`.
  const scripts = Object.values(tableAt(manifest, 'scripts')).join('\n');
  const named = /\bsimple-git-hooks +["']?([\w./-]+\.(?:json|[cm]?js))\b/.exec(scripts)?.[1];
  const path = [named, ...FILES]
    .filter(isDefined)
    .map((name) => posix.join(dir, name))
    .find((each) => exists(join(root, each)));
  if (path) return { path, text: readText(root, path)?.text ?? '' };
  const section = manifest[SIMPLE_GIT_HOOKS];
  return isObject(section) ? { path: manifestPath, text: JSON.stringify(section) } : undefined;
}

export function namesHook({ text }: ConfigFile, hook: HookName): boolean {
  return new RegExp(`["']${hook}["']\\]?\\s*[:=]`).test(text);
}

/** Whether `preserveUnused` keeps this hook's file. To name it in the config would overwrite that file in every clone. */
export function isPreserved(config: ConfigFile, hook: HookName): boolean {
  const value = /^(?!\s*\/\/).*\bpreserveUnused["']?\s*:\s*(true|\[[^\]]*\])/m.exec(config.text)?.[1] ?? '';
  return (value === 'true' || value.includes(hook)) && !namesHook(config, hook);
}

export function planCalls(repo: Repo, config: ConfigFile, hooks: readonly HookName[]): Step[] {
  const missing = hooks.filter((hook) => !config.text.includes(callOf(hook)));
  if (missing.length === 0) return [];
  const change = 'simple-git-hooks runs loghooks before your own commands';
  if (!config.path.endsWith('.json'))
    return trackedEditStep(repo.root, config.path, change, (text) =>
      withJsCalls(withoutJsCalls(text), config.path, hooks),
    );
  return jsonStep(repo, config.path, change, (json) =>
    missing.map((hook) => {
      const own = ownCommand(config, json, hook);
      return [keysOf(config, hook), own ? `${callOf(hook)}; ${own}` : callOf(hook)];
    }),
  );
}

export function planCallsRemoval(repo: Repo, config: ConfigFile): Step[] {
  if (!config.path.endsWith('.json'))
    return trackedEditStep(repo.root, config.path, "loghooks' lines removed", withoutJsCalls);
  return jsonRemovalStep(repo, config.path, (json) =>
    HOOKS.filter((hook) => commandIn(config, json, hook).includes(callOf(hook))).map((hook) => [
      keysOf(config, hook),
      ownCommand(config, json, hook) || undefined,
    ]),
  );
}

function keysOf({ path }: ConfigFile, hook: HookName): string[] {
  return posix.basename(path) === 'package.json' ? [SIMPLE_GIT_HOOKS, hook] : [hook];
}

function commandIn(config: ConfigFile, json: Record<string, unknown>, hook: HookName): string {
  const section = keysOf(config, hook).length > 1 ? tableAt(json, SIMPLE_GIT_HOOKS) : json;
  return String(section[hook] ?? '');
}

function ownCommand(config: ConfigFile, json: Record<string, unknown>, hook: HookName): string {
  return withoutCall(commandIn(config, json, hook), hook);
}

/** A config in JavaScript may compute its commands, so lines at its end wrap whatever it exports. It is never run here. */
function withJsCalls(text: string, path: string, hooks: readonly HookName[]): string {
  const renamed = text.replace(/^export default\b/m, OWN_CONFIG);
  const isModule = renamed !== text;
  if (!isModule && !/\bmodule\.exports\b|^exports\b/m.test(text)) {
    const message = `${path}: loghooks cannot add its commands, as no line begins with "export default" or "module.exports".`;
    throw new UserError(
      message,
      'Nothing was changed. Export the config in one of those ways, then try again.',
    );
  }
  const own = isModule ? 'hooksBeforeLoghooks' : 'module.exports';
  const lines = [
    '// loghooks:start',
    '// `loghooks install` wrote these lines, and `loghooks uninstall` removes them.',
    isModule ? 'export default {' : 'module.exports = {',
    `  ...${own},`,
    ...hooks.map((hook) => `  '${hook}': \`${callOf(hook)}; \${${own}['${hook}'] ?? ''}\`,`),
    '};',
    '// loghooks:end',
  ];
  return [renamed, ...lines, ''].join(text.includes('\r\n') ? '\r\n' : '\n');
}

function withoutJsCalls(text: string): string {
  return text.replace(JS_BLOCK, '').replace(OWN_CONFIG, 'export default');
}
