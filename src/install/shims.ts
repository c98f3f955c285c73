import block from '../../hooks/block.sh?raw';
import earlier from '../../hooks/earlier.sh?raw';
import findNode from '../../hooks/find-node.sh?raw';
import launcher from '../../hooks/launcher.sh?raw';
import replay from '../../hooks/replay.sh?raw';
import run from '../../hooks/run.sh?raw';
import { allDefinitions } from '../core/registry.ts';
import { NEWEST_IN_REFLOG } from '../git/commits.ts';
import { shellQuote } from '../system/command.ts';
import { fill } from '../system/text.ts';

export const HOOKS = ['pre-commit', 'post-commit', 'post-rewrite', 'pre-push'] as const;
export type HookName = (typeof HOOKS)[number];

export const SHEBANG = '#!/bin/sh\n';
/** The committed copy of run.sh, for hook managers and agents. */
export const RUNNER = '.loghooks/run.sh';

export interface BlockOptions {
  /** Holds run.sh itself, for this package folder, and does not call the committed copy. */
  embedFor?: string;
  /** A shell word for the hook file that ours displaced. */
  earlier?: string | undefined;
  /** Lines to run first. */
  preamble?: string;
}

/** `packageDir` is where the project's own copy of loghooks would be installed. */
export function runScript(packageDir: string): string {
  const formats = allDefinitions();
  const pathspecs = formats.flatMap((format) => format.pathspecs.map(shellQuote));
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
  const readsInput = hook === 'pre-push' || hook === 'post-rewrite';
  const program = options.embedFor === undefined ? `sh ${RUNNER}` : 'loghooks_run';
  // Under a probe, ours fails on purpose, so that none of the user's lines below it run.
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is shell
  const onFailure = hook.startsWith('post-') ? '[ -z "${LOGHOOKS_PROBE-}" ] || exit 1' : 'exit';
  const ours = isOurHook(hook)
    ? [`${readsInput ? 'loghooks_replay | ' : ''}${program} ${hook} "$@" || ${onFailure}`]
    : [];
  const passOn = ours.length > 0 && hook.startsWith('post-') ? ':' : 'exit';
  const theirs = options.earlier ? [`loghooks_earlier ${options.earlier} ${hook} "$@" || ${passOn}`] : [];
  // The gate goes ahead of any upload. Otherwise the earlier hook goes first: it may reformat what is staged.
  const calls = (hook === 'pre-push' ? [...ours, ...theirs] : [...theirs, ...ours]).join('\n');
  const embedded =
    options.embedFor !== undefined && ours.length > 0
      ? runScript(options.embedFor).split('\n').slice(2).join('\n')
      : undefined;
  const parts = [
    options.preamble,
    embedded && `loghooks_run() (\n${embedded})`,
    options.earlier && earlier,
    readsInput ? fill(replay, { calls }) : calls,
  ];
  return fill(block, { body: parts.flatMap((part) => part?.trimEnd() || []).join('\n') });
}
