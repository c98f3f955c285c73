import { isDefined } from '../../system/collections.ts';
import { globMatcher, isWithin } from '../../system/paths.ts';
import { listFiles } from '../../system/read-files.ts';
import { isOwnPath } from '../log-commit.ts';
import type { Workspace } from '../project.ts';
import { allDefinitions } from '../registry.ts';
import type { Problem } from './problems.ts';

/** The problems with these documents' names, under the rules of the logs in use. The files of any log are exempt. */
export function nameProblems(workspace: Workspace, paths: readonly string[]): Problem[] {
  const rules = workspace.formats.map(({ names }) => names).filter(isDefined);
  if (rules.length === 0 || paths.length === 0) return [];
  // The pathspecs hold under any config, so the config of a log that is not in use is never read.
  const mayBeLog = globMatcher(allDefinitions().flatMap(({ pathspecs }) => pathspecs));
  const documents = paths.filter((path) => !mayBeLog(path) && !isOwnPath(workspace, path));
  return rules.flatMap(({ root, check }) =>
    documents
      .filter((path) => isWithin(path, root))
      .map((path) => check(path))
      .filter(isDefined),
  );
}

/** The documents on disk that such rules are about. */
export function listDocuments({ root, formats }: Workspace): string[] {
  return formats.flatMap(({ names }) =>
    names ? listFiles(root, names.root, (path) => /\.md$/i.test(path)) : [],
  );
}
