import postCommit from '../../hooks/calls-post-commit.sh?raw';
import postRewrite from '../../hooks/calls-post-rewrite.sh?raw';
import preCommit from '../../hooks/calls-pre-commit.sh?raw';
import prePush from '../../hooks/calls-pre-push.sh?raw';
import findNode from '../../hooks/find-node.sh?raw';
import gitHook from '../../hooks/git-hook.sh?raw';
import launcher from '../../hooks/launcher.sh?raw';
import run from '../../hooks/run.sh?raw';
import { shellQuote } from '../base/program.ts';
import { fill } from '../base/text.ts';

const CALLS = {
  'pre-commit': preCommit,
  'post-commit': postCommit,
  'post-rewrite': postRewrite,
  'pre-push': prePush,
};

export type HookName = keyof typeof CALLS;
export const HOOKS = Object.keys(CALLS) as HookName[];
export const SHEBANG = '#!/bin/sh\n';

export function runScript(): string {
  return fill(run, { findNode: findNode.trimEnd() });
}

export function launcherScript(): string {
  return fill(launcher, { findNode: findNode.trimEnd() });
}

/** Our lines for a hook file of our own, named `slot`. The hook it replaced is in `keptFolder`, next door. */
export function hookBlock(hook: HookName, slot: string, keptFolder: string): string {
  const body = runScript().split('\n').slice(2).join('\n').trimEnd();
  return fill(gitHook, { run: body, calls: CALLS[hook].trimEnd(), slot, keptFolder: shellQuote(keptFolder) });
}
