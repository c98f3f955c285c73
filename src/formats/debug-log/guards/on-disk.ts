import type { Problem } from '../../../core/lint/problems.ts';
import { secretProblems } from '../../../core/lint/secrets.ts';
import type { Workspace } from '../../../core/project.ts';
import { readTexts } from '../../../system/read-files.ts';
import { readDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { entryFinder } from './entry-key.ts';
import type { Guard, GuardFile } from './file.ts';
import { parseGuardFiles, standingGuards } from './file.ts';
import { GUARDS_FOLDER, isGuardPath } from './folder.ts';

export function readGuardFiles(root: string) {
  const texts = readTexts(root, GUARDS_FOLDER, isGuardPath);
  return { texts, ...parseGuardFiles(texts) };
}

/** The standing guards of one of the log's entries. */
export function guardsOf(entry: Entry, entries: readonly Entry[], files: readonly GuardFile[]): Guard[] {
  const find = entryFinder(entries);
  return standingGuards(files).filter((guard) => find(guard.entry) === entry);
}

/** Damaged files, secrets, and guards whose entry is gone. */
export async function lintGuards(workspace: Workspace): Promise<Problem[]> {
  const { texts, files, problems } = readGuardFiles(workspace.root);
  if (texts.length === 0) return [];
  for (const file of texts) problems.push(...(await secretProblems(file, [])));
  const find = entryFinder(readDebugLog(workspace)?.entries() ?? []);
  const message =
    'The log has no entry for this guard, so it guards nothing. Restore the entry, or delete this file.';
  for (const { path, entry } of standingGuards(files))
    if (!find(entry))
      problems.push({ file: path, line: 1, rule: 'guard-without-entry', severity: 'warning', message });
  return problems;
}
