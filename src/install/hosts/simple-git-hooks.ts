import { join } from 'node:path';
import type { Step } from '../../core/setup.ts';
import { exists, insideRoot, isExecutable } from '../../system/read-files.ts';
import { moveFile, remove, writeFile } from '../../system/write-files.ts';
import { HOOKS, type HookName, hookBlock, SHEBANG } from '../shims.ts';
import { applySteps, displayPath, trackedFileRemoval } from '../steps.ts';
import { backupFolder, clearBackupFolder, linkSiblings, planBackup } from './backups.ts';
import { folderHost } from './folder.ts';
import { findScriptFault, hasOurBlock, readScript, scriptIncludes, scriptStep } from './hook-files.ts';
import type { Host, InstallLocation } from './host.ts';
import {
  callOf,
  findSimpleGitHooks,
  GENERATED_MARK,
  isPreserved,
  namesHook,
  planCalls,
  planCallsRemoval,
  SIMPLE_GIT_HOOKS,
  scriptOf,
  withoutCall,
} from './simple-git-hooks-config.ts';

/** What simple-git-hooks writes above the command: a shebang, and in newer releases its own switches. */
const HEADER = /^#!\/bin\/sh\n(?:[\s\S]*?SIMPLE_GIT_HOOKS_RC"\nfi\n+)?/;

/**
 * simple-git-hooks rewrites the hooks in `folder` each time it runs, and deletes those that its config does not name.
 * So our commands go in that config. Undefined if the project has none.
 */
export async function simpleGitHooksHost(
  location: InstallLocation,
  folder: string,
): Promise<Host | undefined> {
  const { repo } = location;
  const config = await findSimpleGitHooks(location, folder);
  if (!config) return undefined;
  const preserved = HOOKS.filter((hook) => isPreserved(config, hook));
  const joined = HOOKS.filter((hook) => !preserved.includes(hook));
  const plain = folderHost(location, folder, preserved);
  const pathOf = (hook: HookName) => join(folder, hook);
  const backupOf = (hook: HookName) => join(backupFolder(folder), hook);
  const hasCall = (hook: HookName) => scriptIncludes(pathOf(hook), callOf(hook));
  const isActive = (hook: HookName) => hasCall(hook) && isExecutable(pathOf(hook));
  const isGenerated = (path: string, hook: HookName) =>
    scriptIncludes(path, GENERATED_MARK) ||
    scriptIncludes(path, callOf(hook)) ||
    (namesHook(config, hook) && /^#!\/bin\/sh\n(.+)$/.test(readScript(path) ?? ''));
  const writeHook = (hook: HookName, text: string) =>
    writeFile(pathOf(hook), Buffer.from(text, 'latin1'), { executable: true });

  /** Puts our call in the hook file, as the next run of simple-git-hooks will. To run it here would delete other hooks. */
  async function activate(hook: HookName): Promise<void> {
    const [path, backup] = [pathOf(hook), backupOf(hook)];
    if (hasOurBlock(path)) await applySteps(await folderHost(location, folder, [hook]).planUninstall());
    // An install that did not know simple-git-hooks took its hook for the user's. The command would now run twice.
    if (isGenerated(backup, hook)) remove(backup);
    if (exists(path) && !isGenerated(path, hook)) planBackup(path, backup).move();
    const text = withoutCall(readScript(path) ?? SHEBANG, hook);
    await writeHook(
      hook,
      text.replace(HEADER, (header) => `${header}${callOf(hook)}${header === text ? '' : '; '}`),
    );
    linkSiblings(folder);
  }

  async function deactivate(hook: HookName): Promise<void> {
    const rest = withoutCall(readScript(pathOf(hook)) ?? '', hook);
    if (rest.replace(HEADER, '').trim()) await writeHook(hook, rest);
    else if (exists(backupOf(hook))) moveFile(backupOf(hook), pathOf(hook));
    else remove(pathOf(hook));
  }

  function planScript(hook: HookName): Step[] {
    const block = hookBlock(hook, { earlier: `"$(git rev-parse --git-path hooks).before-loghooks/${hook}"` });
    const label = { target: scriptOf(hook), commit: true };
    return scriptStep(insideRoot(repo.root, scriptOf(hook)), block, label, false);
  }

  const hookStep = (hook: HookName, change: string, edit: typeof activate): Step => ({
    target: displayPath(repo, pathOf(hook)),
    change,
    apply: () => edit(hook),
  });

  return {
    name: SIMPLE_GIT_HOOKS,
    isShared: true,
    probeCommands: (hook, args) =>
      preserved.includes(hook) ? plain.probeCommands(hook, args) : [[pathOf(hook), ...args]],
    findFault(hook) {
      if (preserved.includes(hook)) return plain.findFault(hook);
      if (!config.text.includes(callOf(hook)))
        return { kind: 'noSimpleGitHooksCommand', detail: config.path };
      if (!hasCall(hook)) return { kind: exists(pathOf(hook)) ? 'replaced' : 'missing' };
      if (!isActive(hook)) return { kind: 'notExecutable' };
      return findScriptFault(join(repo.root, scriptOf(hook)), false);
    },
    async planInstall() {
      return [
        ...joined.flatMap(planScript),
        ...planCalls(repo, config, joined),
        ...joined.filter((hook) => !isActive(hook)).map((hook) => hookStep(hook, 'calls loghooks', activate)),
        ...(await plain.planInstall()),
      ];
    },
    async planUninstall() {
      const scripts = HOOKS.map(scriptOf).filter((path) => hasOurBlock(insideRoot(repo.root, path)));
      const steps = HOOKS.filter(hasCall).map((hook) =>
        hookStep(hook, 'no longer calls loghooks', deactivate),
      );
      if (steps.length > 0) steps.push({ apply: () => clearBackupFolder(folder) });
      return [
        ...(await folderHost(location, folder).planUninstall()),
        ...steps,
        ...planCallsRemoval(repo, config),
        ...scripts.map((path) => trackedFileRemoval(repo.root, path)),
      ];
    },
  };
}
