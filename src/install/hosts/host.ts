import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import type { HookName } from '../shims.ts';

export interface InstallLocation {
  repo: Repo;
  /** The folder of the package.json that has, or should have, loghooks. */
  packageDir: string;
}

/** Each completes the sentence "the hook …". */
export const FAULT_MESSAGES = {
  missing: 'is missing',
  replaced: 'was replaced, and no longer calls loghooks',
  crlf: 'has CRLF line ends, which sh cannot run',
  notExecutable: 'is not executable',
  notInHooksPath: 'is not in {detail}, where git looks',
  huskyInactive: "does not run, as husky's own files are missing or replaced in this work tree",
  lefthookInactive: 'is not installed by lefthook',
  noLefthookJob: 'has no loghooks job in {detail}',
  noSimpleGitHooksCommand:
    'is not joined to loghooks in {detail}, so the next run of simple-git-hooks will drop loghooks',
  noAnswer: 'does not reach loghooks{detail}',
};

/** Why a hook does not reach loghooks. `detail` is the path or the output that its message names. */
export type HookFault = { kind: keyof typeof FAULT_MESSAGES; detail?: string };

/** Whatever runs a repository's hooks: git itself, or a hook manager. */
export interface Host {
  /** As in "the hooks run through …". */
  name: string;
  /** Its hook lines are committed, and call the committed runner. */
  isShared?: boolean;
  /** loghooks brought it in, so only our part of package.json's `prepare` sets it up in other clones. */
  reliesOnPrepare?: boolean;
  planInstall(): Promise<Step[]> | Step[];
  planUninstall(): Promise<Step[]> | Step[];
  /** Command lines that reach our hook as git would, but run none of the user's. Each is tried until one does. */
  probeCommands(hook: HookName, args: string[]): string[][];
  /** What keeps our hook from running, as far as reading can tell. */
  findFault(hook: HookName): HookFault | undefined;
}
