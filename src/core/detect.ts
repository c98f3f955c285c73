import { join } from 'node:path';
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

/** The workspace with the other logs that it has on disk: a log need not be gated to be worth reading. */
export function withLogsInUse<W extends Workspace>(workspace: W, isWanted = (_: LogFormat) => true): W {
  const found = unlistedFormats(workspace).filter(({ format, use }) => use === 'kept' && isWanted(format));
  return { ...workspace, formats: [...workspace.formats, ...found.map(({ format }) => format)] };
}
