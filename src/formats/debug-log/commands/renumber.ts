import type { Command } from 'commander';
import { act, define } from '../../../cli/define.ts';
import { splice } from '../../../core/markdown/edit.ts';
import { readCommits } from '../../../git/commits.ts';
import { readBlobs } from '../../../git/objects.ts';
import type { Repo } from '../../../git/repo.ts';
import { statePath } from '../../../git/repo.ts';
import { askGit } from '../../../git/run.ts';
import { decode, sameText } from '../../../system/encoding.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { insideRoot, readBytes } from '../../../system/read-files.ts';
import { print } from '../../../system/terminal/output.ts';
import { plural } from '../../../system/text.ts';
import { writeFile } from '../../../system/write-files.ts';
import type { Renumbered, Side } from '../align.ts';
import { describeRenumbered, mergeDebugLogs, readAuthorities } from '../merge.ts';
import type { OpenLog } from '../open.ts';
import { editDebugLog, openDebugLog } from '../open.ts';
import { renumberRepeats } from '../renumber.ts';
import { LOG_FLAG } from './options.ts';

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

export function defineRenumber(dl: Command): void {
  define(dl, 'renumber', 'repair a log that was merged without the merge driver', 'dl renumber --dry-run')
    .option(...LOG_FLAG)
    .option('--dry-run', 'say what would change, and change nothing')
    .action(act(renumber));
}

async function renumber(options: { log?: string; dryRun?: boolean }): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  const { path, text: before } = open.file;
  const { text, renumbered, conflicts, redone } = await repairLog(open);
  print(...renumbered.map(describeRenumbered));
  if (options.dryRun || (renumbered.length === 0 && !redone)) {
    print(
      renumbered.length > 0
        ? 'A dry run. Nothing was changed.'
        : 'No number is repeated. Nothing was changed.',
    );
    return 0;
  }
  const backup =
    redone && open.workspace.repo ? statePath(open.workspace.repo, 'before-renumber.md') : undefined;
  if (backup) await writeFile(backup, before);
  const replace = ({ text: current }: { text: string }) => {
    if (current !== before) throw new UserError(`${path} changed in the meantime.`, 'Try again.');
    return splice(current, [{ start: 0, end: current.length, text: text.replaceAll('\r\n', '\n') }]);
  };
  await editDebugLog(open, replace, true);
  if (backup) print(`The merge was done again, entry by entry. The file as it was is in ${backup}.`);
  print(
    conflicts > 0
      ? `${path} has ${plural(conflicts, 'real conflict')} left to resolve.`
      : `Wrote ${path}. Review it, then stage and commit it.`,
  );
  return conflicts > 0 ? 1 : 0;
}
