import { isWithin } from '../system/paths.ts';
import type { LogFile, LogFormat, ParsedLog } from './format.ts';
import { formatOf, type Workspace } from './project.ts';

/**
 * Whether a file at one of a log's paths is in the project's own style. Notes are scanned for secrets and can be
 * searched, but they are not judged, cover no commit and are never written to.
 * Give every version that a change involves: a file cannot escape the rules by dropping its claim.
 */
export function isNotes(format: LogFormat, ...versions: (LogFile | undefined)[]): boolean {
  return !versions.some((file) => file && format.recognises(file));
}

/** A file as the rules see it: notes have no records and no problems. `befores` are its versions before a change. */
export function parseJudged(
  format: LogFormat,
  file: LogFile,
  { befores = [], from }: { befores?: readonly LogFile[]; from?: number } = {},
): ParsedLog {
  if (isNotes(format, file, ...befores)) return { ...file, isNotes: true, records: [], problems: () => [] };
  // The text that it shares with notes was never checked, so it cannot be skipped.
  return format.parse(file, befores.some((before) => isNotes(format, before)) ? 0 : from);
}

/** Whether a file is in a log's folder under a name that no log uses, as a README or an attachment is. */
export function isBesideLog(workspace: Workspace, path: string): boolean {
  // A log that is kept at the repository's root does not make the whole repository its folder.
  const isInFolder = ({ roots }: LogFormat) => roots.some((root) => root !== '' && isWithin(path, root));
  return workspace.formats.some(isInFolder) && !formatOf(workspace, path);
}
