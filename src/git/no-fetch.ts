import { debug } from '../system/debug.ts';
import { UserError } from '../system/errors.ts';
import { runContext, withRunContext } from '../system/run-context.ts';
/** For work that a hook can do without: in a partial clone, git would download each old file. Undefined if git fails. */
export async function withoutFetching<T>(work: () => Promise<T>): Promise<T | undefined> {
  const context = runContext();
  try {
    // https://git-scm.com/docs/git#Documentation/git.txt-codeGITNOLAZYFETCHcode
    return await withRunContext({ ...context, gitEnv: { ...context.gitEnv, GIT_NO_LAZY_FETCH: '1' } }, work);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    debug(`git's objects were not read: ${error.message}`);
    return undefined;
  }
}
