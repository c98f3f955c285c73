import { isOwnPath } from '../core/log-commit.ts';
import type { Workspace } from '../core/project.ts';
import { globMatcher } from '../system/paths.ts';

/** Returns a test for the files whose changes need no record: the logs, loghooks' own files and `gate.ignorePaths`. */
export function ignoredPathTest(workspace: Workspace): (path: string) => boolean {
  const isListed = globMatcher(workspace.config.gate.ignorePaths);
  return (path) => isOwnPath(workspace, path) || isListed(path);
}
