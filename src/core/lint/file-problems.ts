import { dirname, join, resolve } from 'node:path';
import type { TextFile } from '../../system/encoding.ts';
import { exists, realPath, relativeTo } from '../../system/read-files.ts';
import { lineAt, quoted } from '../../system/text.ts';
import type { ParsedLog } from '../format.ts';
import type { Problem } from './problems.ts';

/** Links to files that are not there. A link that leaves the root is not followed. */
export function linkProblems(root: string, log: Pick<ParsedLog, 'path' | 'links'>): Problem[] {
  return (log.links?.() ?? []).flatMap(({ target, line, label, optional }): Problem[] => {
    const path = resolve(root, dirname(log.path), join('.', target));
    if (
      !target.includes('\0') &&
      relativeTo(realPath(root), safeRealPath(path)) !== undefined &&
      exists(path)
    )
      return [];
    const message = `${label} ${quoted(target)} does not exist. ${optional ? 'Write that file.' : 'Add the file, or correct the path.'}`;
    return [
      {
        file: log.path,
        line,
        rule: 'dead-link',
        severity: optional ? 'warning' : 'error',
        message,
        fileLevel: true,
      },
    ];
  });
}

/** Bytes that are no Unicode could be in any code page, so the guess is named. */
export function encodingProblems({ path, text, encoding }: TextFile): Problem[] {
  if (encoding !== 'windows-1252') return [];
  const line = lineAt(text, text.search(/[^\p{ASCII}]/u));
  const message = 'This file is not UTF-8, and was read as Windows-1252. Save it as UTF-8.';
  return [{ file: path, line, rule: 'encoding', severity: 'warning', message }];
}

function safeRealPath(path: string): string {
  try {
    return realPath(path);
  } catch {
    return '/'; // prose in place of a path may be too long to be one
  }
}
