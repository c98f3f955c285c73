import { join } from 'node:path';
import { maybeSparse } from '../git/tracked.ts';
import { explain } from '../system/errors.ts';
import { exists, readText } from '../system/read-files.ts';
import type { LogFormat } from './format.ts';
import { listLogFiles } from './logs.ts';
import { homeOf, type Workspace } from './project.ts';
import { logDefinitions, openFormat } from './registry.ts';

/** `foreign`: something else has the log's name. */
export type Use = 'kept' | 'foreign' | 'absent';

/** The formats that the config leaves out. A fault in their own files is no reason to fail, so it leaves them out. */
export function unlistedFormats(workspace: Workspace): { format: LogFormat; use: Use }[] {
  const found = [];
  for (const { name } of logDefinitions()) {
    if (workspace.config.logs.includes(name)) continue;
    try {
      const format = openFormat(workspace, name);
      found.push({ format, use: detectUse(workspace, format) });
    } catch (error) {
      if (!explain(error)) throw error;
    }
  }
  return found;
}

export function detectUse(workspace: Workspace, format: LogFormat): Use {
  const root = homeOf(workspace, format);
  if (format.signs?.some((path) => exists(join(root, path)))) return 'kept';
  const paths = listLogFiles(workspace, format);
  if (paths.length === 0) return 'absent';
  const { recognises, showsUse = recognises } = format;
  const isKept = paths.toReversed().some((path) => {
    const file = readText(root, path);
    return file && showsUse(file);
  });
  return isKept ? 'kept' : 'foreign';
}

/** The workspace with those of the other logs on disk that are wanted. */
export function withKeptLogs<W extends Workspace>(workspace: W, isWanted: (format: LogFormat) => boolean): W {
  const found = unlistedFormats(workspace).filter(({ format, use }) => use === 'kept' && isWanted(format));
  return { ...workspace, formats: [...workspace.formats, ...found.map(({ format }) => format)] };
}

/** The workspace of a reader, with the notes and the other logs: a log need not be gated to be worth reading. */
export function withLogsInUse<W extends Workspace>(workspace: W): W {
  const unlisted = unlistedFormats(workspace);
  const having = (...uses: Use[]) =>
    unlisted.filter(({ use }) => uses.includes(use)).map(({ format }) => format);
  // In a sparse checkout, a log that is absent from the disk may be in git.
  const found = workspace.repo && maybeSparse(workspace.repo) ? having('kept', 'absent') : having('kept');
  return {
    ...workspace,
    formats: [...workspace.formats, ...found],
    readsNotes: { foreignLogs: having('foreign') },
  };
}
