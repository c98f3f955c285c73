import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import type { HookName } from '../shims.ts';

export interface InstallLocation {
  repo: Repo;
  /** The folder of the package.json that has, or should have, loghooks. */
  packageDir: string;
}

export type HookFaultKind =
  | 'missing'
  | 'replaced'
  | 'crlf'
  | 'notExecutable'
  | 'notInHooksPath'
  | 'huskyInactive'
  | 'lefthookInactive'
  | 'noLefthookJob'
  | 'noAnswer';

/** Why a hook does not reach loghooks. `detail` is the path or the output that its message names. */
export type HookFault = { kind: HookFaultKind; detail?: string };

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
