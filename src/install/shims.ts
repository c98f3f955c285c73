import block from '../../hooks/block.sh?raw';
import earlier from '../../hooks/earlier.sh?raw';
import findNode from '../../hooks/find-node.sh?raw';
import launcher from '../../hooks/launcher.sh?raw';
import replay from '../../hooks/replay.sh?raw';
import run from '../../hooks/run.sh?raw';
import { CONFIG_FILES } from '../core/config/find.ts';
import { LOCAL_CONFIG_FILE } from '../core/config/load.ts';
import { SAVED_CONFIG } from '../core/project.ts';
import { allDefinitions } from '../core/registry.ts';
import { NEWEST_IN_REFLOG } from '../git/commits.ts';
import { isDefined } from '../system/collections.ts';
import { shellQuote } from '../system/command.ts';
import { fill } from '../system/text.ts';

export const HOOKS = ['pre-commit', 'post-commit', 'post-rewrite', 'pre-push'] as const;
export type HookName = (typeof HOOKS)[number];

export const SHEBANG = '#!/bin/sh\n';
/** The committed copy of run.sh, for hook managers and agents. */
export const RUNNER = '.loghooks/run.sh';

export interface BlockOptions {
  /** Holds run.sh itself, for this package folder, and does not call the committed copy. */
  embedFor?: string | undefined;
  /** A shell word for the hook file that ours displaced. */
  earlier?: string | undefined;
  /** Lines to run first. */
  preamble?: string;
}

/** `packageDir` is where the project's own copy of loghooks would be installed. */
export function runScript(packageDir: string): string {
  const formats = allDefinitions();
  const folders = formats.map(({ folder }) => folder).filter(isDefined);
  const pathspecs = [
    ...formats.flatMap((format) => format.pathspecs),
    ...folders.flatMap(({ usual = [] }) => usual),
  ].map(shellQuote);
  const conditions: string[] = [];
  for (const { pathspecWhile: extra } of formats) {
    if (!extra) continue;
    const variable = `extra_files_${conditions.length}`;
    conditions.push(`[ ! -f ${shellQuote(extra.file)} ] || ${variable}=${shellQuote(extra.pathspec)}`);
    pathspecs.push(`\${${variable}:+"$${variable}"}`);
  }
  return fill(run, {
    conditions: conditions.join('; '),
    pathspecs: pathspecs.join(' '),
    configs: [...CONFIG_FILES, LOCAL_CONFIG_FILE, ...folders.flatMap(({ configs = [] }) => configs)]
      .map(shellQuote)
      .join(' '),
    savedConfig: SAVED_CONFIG,
    folderKeys: folders
      .map(({ key }) => key)
      .filter(isDefined)
      .join(' '),
    findNode: findNode.trimEnd(),
    packageDir: shellQuote(packageDir),
    newestCommit: NEWEST_IN_REFLOG.join(' '),
  });
}

export function launcherScript(): string {
  return fill(launcher, { findNode: findNode.trimEnd() });
}

export function isOurHook(name: string): name is HookName {
  return (HOOKS as readonly string[]).includes(name);
}

/** Our marked lines for one hook file. For a hook that loghooks does not use, they only pass the call on. */
export function hookBlock(hook: string, options: BlockOptions): string {
  const { embedFor, preamble } = options;
  // Git writes to the standard input of these two only: https://git-scm.com/docs/githooks#_pre_push
  const readsInput = hook === 'pre-push' || hook === 'post-rewrite';
  const neverFails = isOurHook(hook) && hook.startsWith('post-');
  const parts = [preamble];
  const calls: string[] = [];
  if (isOurHook(hook)) {
    if (embedFor) parts.push(`loghooks_run() (\n${runScript(embedFor).split('\n').slice(2).join('\n')})`);
    const program = embedFor ? 'loghooks_run' : `sh ${RUNNER}`;
    // Under a probe, ours fails on purpose, so that none of the user's lines below it run.
    const onFailure = neverFails ? `[ -z "\${LOGHOOKS_PROBE-}" ] || exit 1` : 'exit';
    calls.push(`${readsInput ? 'loghooks_replay | ' : ''}${program} ${hook} "$@" || ${onFailure}`);
  }
  if (options.earlier) {
    parts.push(earlier);
    const call = `loghooks_earlier ${options.earlier} ${hook} "$@" || ${neverFails ? ':' : 'exit'}`;
    // The gate goes ahead of any upload. Otherwise the earlier hook goes first: it may reformat what is staged.
    if (hook === 'pre-push') calls.push(call);
    else calls.unshift(call);
  }
  parts.push(readsInput ? fill(replay, { calls: calls.join('\n') }) : calls.join('\n'));
  const trimmed = parts.map((part) => part?.trimEnd());
  return fill(block, { body: trimmed.filter(Boolean).join('\n') });
}
