import type { Project } from '../core/project.ts';
import { hasTypeAhead, personIsPresent } from '../system/terminal/presence.ts';

/** Whether a hook may show a menu that nobody asked for. */
export function mayAsk({ config }: Project): boolean {
  // Another hook may push from inside a log commit, which holds the lock on the logs.
  if (process.env.LOGHOOKS_OWN_COMMIT) return false;
  return config.prompt.timeoutSeconds > 0 && personIsPresent() && !hasTypeAhead();
}
