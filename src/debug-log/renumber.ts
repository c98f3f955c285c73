import { UserError } from '../base/errors.ts';
import { decode, sameText } from '../files/encoding.ts';
import { insideRoot, readBytes } from '../files/read.ts';
import type { Renumbered, Side } from '../formats/debug-log/merge.ts';
import { renumberRepeats } from '../formats/debug-log/renumber.ts';
import { readCommits } from '../git/commits.ts';
import { readBlobs } from '../git/objects.ts';
import type { Repo } from '../git/repo.ts';
import { askGit } from '../git/run.ts';
import { mergeDebugLogs, readAuthorities } from './merge.ts';
import type { OpenLog } from './open.ts';

export interface Repair {
  text: string;
  renumbered: Renumbered[];
  conflicts: number;
  /** The merge was done again from git's versions, so any half-made resolution on disk is replaced. */
  redone: boolean;
}

/** Repairs a log that was merged without the driver: one with repeated numbers, conflict markers or fused entries. */
export async function repairLog(open: OpenLog): Promise<Repair> {
  const { repo } = open.workspace;
  const { path } = open.file;
  const log = open.log();
  const marker = log.conflict;
  const fused = log.entries.find(
    (entry) => entry.repeats.length > 0 || (!entry.offFormat && entry.rows.size === 0),
  );
  const versions =
    repo && (marker || fused) ? await readMergeSides(repo, path, marker !== undefined) : undefined;
  if (repo && versions) {
    const { bytes, ...merged } = await mergeDebugLogs(repo, path, versions);
    return { ...merged, text: decode(path, bytes).text, redone: true };
  }
  if (marker)
    throw new UserError(
      `${path}:${marker}: there is a conflict marker, but no merge to do again.`,
      'Remove the markers, keep both entries, and try again.',
    );
  return {
    ...renumberRepeats(log, repo ? await readAuthorities(repo, path) : []),
    conflicts: 0,
    redone: false,
  };
}

/** The three sides of the conflict in the index, or of the merge commit that left the file as it is. */
async function readMergeSides(
  repo: Repo,
  path: string,
  inConflict: boolean,
): Promise<Record<Side, Buffer> | undefined> {
  const read = async (...revs: string[]) => {
    const blobs = await readBlobs(
      repo,
      revs.map((rev) => `${rev}:${path}`),
    );
    return revs.map((rev) => blobs.get(`${rev}:${path}`)?.bytes);
  };
  const sides = ([base = Buffer.alloc(0), ours, theirs]: (Buffer | undefined)[]) =>
    ours && theirs && { base, ours, theirs };
  const staged = inConflict ? sides(await read(':1', ':2', ':3')) : undefined;
  if (staged) return staged;
  const [last] = await readCommits(repo, {
    revs: ['HEAD'],
    flags: ['--max-count=1'],
    paths: [path],
    changes: false,
  });
  if (last?.parents.length !== 2) return undefined;
  const base = (await askGit(repo, ['merge-base', ...last.parents])) ?? '';
  const [result, ...versions] = await read(last.sha, base, ...last.parents);
  const onDisk = readBytes(insideRoot(repo.root, path));
  return result && onDisk && sameText(result, onDisk) ? sides(versions) : undefined;
}
