import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { splice } from '../../core/markdown/edit.ts';
import { readBlobs } from '../../git/objects.ts';
import { defaultBranchRefs } from '../../git/refs.ts';
import { askGit, type Place, tryGit } from '../../git/run.ts';
import { decode, editBytes } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { quoted } from '../../system/text.ts';
import { remove } from '../../system/write-files.ts';
import { alignVersions, type Renumbered, SIDES, type Side } from './align.ts';
import { artifactLinks, incidentPath } from './fields.ts';
import { type DebugLog, formatId, parseDebugLog } from './parse.ts';

export interface Merged {
  /** In the encoding and line ends of our side. */
  bytes: Buffer;
  conflicts: number;
  renumbered: Renumbered[];
}

/** Merges three versions of a debug log, entry by entry. Real conflicts get git's own markers. */
export async function mergeDebugLogs(
  place: Place,
  path: string,
  versions: Record<Side, Buffer>,
  markerSize = '7',
): Promise<Merged> {
  const parse = (side: Side) => parseDebugLog(decode(path, versions[side]));
  const logs = { base: parse('base'), ours: parse('ours'), theirs: parse('theirs') };
  const { texts, renumbered } = alignVersions(logs, await readAuthorities(place, path));
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-'));
  try {
    for (const side of SIDES) writeFileSync(join(folder, side), texts[side]);
    const order = ['ours', 'base', 'theirs'];
    const args = [
      'merge-file',
      '-p',
      `--marker-size=${markerSize}`,
      ...order.flatMap((side) => ['-L', side]),
      ...order.map((side) => join(folder, side)),
    ];
    const { code, stdout, stderr } = await tryGit(place, args);
    if (code > 127) throw new UserError(`git merge-file failed: ${stderr.trim()}`);
    const bytes = editBytes(path, versions.ours, (text = '') =>
      splice(text, [{ start: 0, end: text.length, text: stdout.toString() }]),
    );
    return { bytes, conflicts: code, renumbered };
  } finally {
    remove(folder);
  }
}

/** The log as the default branch and then this branch's upstream have it: their numbers stand. */
export async function readAuthorities(place: Place, path: string): Promise<DebugLog[]> {
  const [defaults, upstream] = await Promise.all([
    defaultBranchRefs(place),
    askGit(place, ['rev-parse', '--symbolic-full-name', '@{upstream}']),
  ]);
  const blobs = await readBlobs(
    place,
    [defaults, upstream ?? []].flat().map((ref) => `${ref}:${path}`),
  );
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
