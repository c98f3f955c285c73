import type { ExitCode } from '../system/errors.ts';
import { runContext } from '../system/run-context.ts';
import { BRAND, warn } from '../system/terminal/output.ts';

/** Runs a hook that ignores the config's unknown keys. Of the hooks that one git command runs, only one warns of them. */
export async function ignoringUnknownKeys(
  name: string,
  args: readonly string[],
  run: () => Promise<ExitCode>,
): Promise<ExitCode> {
  // The command that is making a log commit has warned, and so has the post-commit hook of an amend.
  const hasWarned = process.env.LOGHOOKS_OWN_COMMIT || (name === 'post-rewrite' && args[0] === 'amend');
  if (hasWarned) {
    runContext().onUnknownKeys = () => undefined;
    return run();
  }
  let first: string | undefined;
  runContext().onUnknownKeys = (warning) => {
    if (!first && name !== 'pre-commit') warn(`${BRAND}: ${warning}`);
    first ??= warning;
  };
  const code = await run();
  // When pre-commit passes, post-commit follows and warns.
  if (first && name === 'pre-commit' && code !== 0) warn(`${BRAND}: ${first}`);
  return code;
}
