import { join } from 'node:path';
import { FORMATS } from '../formats/index.ts';
import { UserError } from '../system/errors.ts';
import { exists, listFiles, readText } from '../system/read-files.ts';
import { LOG_NAMES } from './config/schema.ts';
import type { LogFormat } from './format.ts';
import { homeOf, type Workspace } from './project.ts';

const SAMPLE_SIZE = 5;

/** `foreign`: something else has the log's name. */
export type Use = 'kept' | 'foreign' | 'absent';

/** Every format, whether the config lists it or not. */
export function allFormats({ config, formats }: Workspace): LogFormat[] {
  return LOG_NAMES.map((name) => formats.find((format) => format.name === name) ?? FORMATS[name](config));
}

export function detectUse(workspace: Workspace, format: LogFormat): Use {
  const root = homeOf(workspace, format);
  if (format.signs?.some((path) => exists(join(root, path)))) return 'kept';
  const paths = format.roots.flatMap((folder) => listFiles(root, folder, format.owns)).slice(-SAMPLE_SIZE);
  const files = paths.flatMap((path) => readText(root, path) ?? []);
  if (files.length === 0) return 'absent';
  return files.some(format.recognises) ? 'kept' : 'foreign';
}

/** The workspace with every log that it has on disk, for reading: a log need not be gated to be worth searching. */
export function withLogsInUse<W extends Workspace>(workspace: W): W {
  const unlisted = LOG_NAMES.filter((name) => !workspace.config.logs.includes(name));
  const found = unlisted.flatMap((name) => {
    try {
      const format = FORMATS[name](workspace.config);
      return detectUse(workspace, format) === 'kept' ? format : [];
    } catch (error) {
      if (error instanceof UserError) return []; // a log that nobody asked for is no reason to fail
      throw error;
    }
  });
  return { ...workspace, formats: [...workspace.formats, ...found] };
}
