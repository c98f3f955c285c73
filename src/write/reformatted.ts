import { problemLines } from '../core/lint/problems.ts';
import type { Project } from '../core/project.ts';
import type { FileToCommit } from '../git/commit-files.ts';
import { shasOf } from '../git/commits.ts';
import { mergeVersions } from '../git/merge-file.ts';
import { must, unique } from '../system/collections.ts';
import { decode } from '../system/encoding.ts';
import { UserError } from '../system/errors.ts';
import { readBytes } from '../system/read-files.ts';
import { addedErrors, type EditedFile } from './edit-logs.ts';

/**
 * After a pre-commit hook has failed: the files to commit, with what it changed in them. Undefined if it changed
 * nothing. `onDisk` holds each file as the hook found it, and is brought up to date.
 */
export async function takeReformatted(
  project: Project,
  files: readonly EditedFile[],
  ready: readonly FileToCommit[],
  onDisk: Map<string, Buffer>,
): Promise<FileToCommit[] | undefined> {
  const versions = ready.map((entry) => {
    const file = must(files.find(({ path }) => path === entry.path));
    const found = onDisk.get(file.path) ?? file.after;
    const left = readBytes(file.absolute, file.path) ?? Buffer.alloc(0);
    onDisk.set(file.path, left);
    // `after` is what a failure may discard. New words in an older file may be the user's, saved meanwhile.
    if (!file.before || wordsOf(left) === wordsOf(file.after)) file.after = left;
    return { entry, file, found, left };
  });
  const taken: FileToCommit[] = [];
  let isChanged = false;
  for (const { entry, file, found, left } of versions) {
    // The file on disk may hold the user's other edits, so only the hook's change is carried over.
    const carry = (version?: Buffer) => version && mergeVersions(project.repo, version, found, left);
    const [committed, staged] = [await carry(entry.committed), await carry(entry.staged)];
    const [before, after] = [entry.committed ?? found, committed ?? left];
    taken.push(committed ? { path: entry.path, committed, staged } : entry);
    if (before.equals(after)) continue;
    await refuseDamage(file, before, after, !file.after.equals(left));
    isChanged = true;
  }
  return isChanged ? taken : undefined;
}

function wordsOf(bytes: Buffer): string {
  return bytes.toString().replace(/[^\p{L}\p{N}]/gu, '');
}

async function refuseDamage(
  file: EditedFile,
  before: Buffer,
  after: Buffer,
  staysOnDisk: boolean,
): Promise<void> {
  const { path, format } = file;
  const lines = problemLines(await addedErrors(file, before, after), '  ');
  const read = (bytes: Buffer) => (format.owns(path) ? format.parse(decode(path, bytes)).records : []);
  const [earlier, now] = [read(before), read(after)];
  const cited = new Set(now.flatMap(({ citations }) => shasOf(citations)));
  const lost = unique(earlier.flatMap(({ citations }) => shasOf(citations))).filter((sha) => !cited.has(sha));
  if (lost.length > 0) lines.push(`  It no longer cites ${lost.join(', ')}.`);
  else if (now.length < earlier.length || after.length === 0) lines.push('  A record is gone from it.');
  if (lines.length === 0) return;
  const message = `a pre-commit hook rewrote ${path}, and the result was not committed:`;
  const remedy = `Configure that hook to skip the log files.${staysOnDisk ? ` Its version of ${path} is still on disk.` : ''}`;
  throw new UserError([message, ...lines].join('\n'), remedy, 1);
}
