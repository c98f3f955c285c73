import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { act } from '../../cli/define.ts';
import { replaceContent } from '../../core/markdown/edit.ts';
import { readBlobs } from '../../git/objects.ts';
import { defaultBranchRefs } from '../../git/refs.ts';
import { askGit, type RepoRoot, tryGit } from '../../git/run.ts';
import { isDefined } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { decode, editBytes } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { readBytes } from '../../system/read-files.ts';
import { BRAND, print, warn } from '../../system/terminal/output.ts';
import { quoted } from '../../system/text.ts';
import { remove, writeFile } from '../../system/write-files.ts';
import { alignVersions, mapSides, type Renumbered, SIDES, type Side } from './align.ts';
import { artifactLinks, incidentPath } from './fields.ts';
import { type DebugLog, formatId, parseDebugLog } from './parse.ts';

export function defineMergeDriver(program: Command): void {
  program
    .command('merge-driver <base> <ours> <theirs> <marker-size> <path>', { hidden: true })
    .action(act(mergeDriver));
}

/** Git's merge driver for the debug log. It is given three files, and the result replaces `ours`. */
async function mergeDriver(base: string, ours: string, theirs: string, markerSize: string, path: string) {
  const versions = mapSides((side) => readBytes({ base, ours, theirs }[side], path) ?? Buffer.alloc(0));
  const merged = await mergeDebugLogs({ root: process.cwd() }, path, versions, markerSize);
  await writeFile(ours, merged.bytes);
  // The driver's line in the git config falls back on a plain merge unless this says that the work is done.
  print(merged.conflicts > 0 ? 'conflict' : 'merged');
  warn(...merged.renumbered.map((entry) => `${BRAND}: ${describeRenumbered(entry)}`));
  if (merged.renumbered.length > 0)
    warn(
      `${BRAND}: to number entries only after their merge, so that no two branches collide: ${command('install --fragments')}`,
    );
  return 0 as const;
}

/**
 * Merges three versions of a debug log, entry by entry. Real conflicts get git's own markers.
 * The result has the encoding and line ends of our side.
 */
export async function mergeDebugLogs(
  repo: RepoRoot,
  path: string,
  versions: Record<Side, Buffer>,
  markerSize = '7',
): Promise<{ bytes: Buffer; conflicts: number; renumbered: Renumbered[] }> {
  const logs = mapSides((side) => parseDebugLog(decode(path, versions[side])));
  const { texts, renumbered } = alignVersions(logs, await readPublishedLogs(repo, path));
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-'));
  try {
    const files = mapSides((side) => join(folder, side));
    for (const side of SIDES) writeFileSync(files[side], texts[side]);
    const flags = ['-p', `--marker-size=${markerSize}`, '-L', 'ours', '-L', 'base', '-L', 'theirs'];
    const args = ['merge-file', ...flags, files.ours, files.base, files.theirs];
    const { code, stdout, stderr } = await tryGit(repo, args);
    // Up to 127, the exit code is the number of conflicts: https://git-scm.com/docs/git-merge-file
    if (code > 127) throw new UserError(`git merge-file failed: ${stderr.trim()}`);
    const bytes = editBytes(path, versions.ours, (text = '') => replaceContent(text, stdout.toString()));
    return { bytes, conflicts: code, renumbered };
  } finally {
    remove(folder);
  }
}

/** The log as the default branch and then this branch's upstream have it. Others may rely on those numbers. */
export async function readPublishedLogs(repo: RepoRoot, path: string): Promise<DebugLog[]> {
  const [defaults, upstream] = await Promise.all([
    defaultBranchRefs(repo),
    askGit(repo, ['rev-parse', '--symbolic-full-name', '@{upstream}']),
  ]);
  const names = [...defaults, upstream].filter(isDefined).map((ref) => `${ref}:${path}`);
  const blobs = await readBlobs(repo, names);
  return [...blobs.values()].map(({ bytes }) => parseDebugLog(decode(path, bytes)));
}

export function describeRenumbered({ entry, from, to }: Renumbered): string {
  const [old, now] = [formatId(from), formatId(to)];
  const hasIncident = artifactLinks(entry).includes(incidentPath(old));
  const incident = hasIncident
    ? ` Its Artifact is still ${incidentPath(old)}: move its text to ${incidentPath(now)}, and change the link.`
    : '';
  return `${old} ${quoted(entry.title)} is now ${now}.${incident} Other files are not changed; to check them: git grep ${old}`;
}
