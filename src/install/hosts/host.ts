import type { HookName } from '../shims.ts';
import type { Step } from '../steps.ts';

/** Whatever runs a repository's hooks: git itself, or a hook manager. */
export interface Host {
  /** As in "the hooks run through …". */
  name: string;
  planInstall(): Promise<Step[]> | Step[];
  planUninstall(): Promise<Step[]> | Step[];
  /** The file that git executes for a hook. */
  entry(hook: HookName): string;
  /** What keeps our hook from running, as far as reading can tell. */
  findFault(hook: HookName): string | undefined;
}
