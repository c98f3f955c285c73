import { isWithin } from '../../system/paths.ts';
import { listFiles } from '../../system/read-files.ts';
import type { LogFormat, Problem } from '../format.ts';

/** The rules that a format has for the names of other documents. The files of any log are exempt. */
export function nameProblems(formats: readonly LogFormat[], paths: readonly string[]): Problem[] {
  const documents = paths.filter(
    (path) => !formats.some((format) => format.owns(path) || format.isCompanion?.(path)),
  );
  return formats.flatMap(({ names }) =>
    names
      ? documents.filter((path) => isWithin(path, names.root)).flatMap((path) => names.check(path) ?? [])
      : [],
  );
}

/** The documents on disk that such rules are about. */
export function listDocuments(root: string, formats: readonly LogFormat[]): string[] {
  return formats.flatMap(({ names }) =>
    names ? listFiles(root, names.root, (path) => /\.md$/i.test(path)) : [],
  );
}
