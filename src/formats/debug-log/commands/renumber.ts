import type { Command } from 'commander';
import { act, DRY_RUN_DONE, DRY_RUN_FLAG, define } from '../../../cli/define.ts';
import { replaceContent } from '../../../core/markdown/edit.ts';
import { readCommits } from '../../../git/commits.ts';
import { readBlobs } from '../../../git/objects.ts';
import type { Repo } from '../../../git/repo.ts';
import { statePath } from '../../../git/repo.ts';
import { askGit } from '../../../git/run.ts';
import { groupBy, must } from '../../../system/collections.ts';
import { sameCommand } from '../../../system/command.ts';
import { decode, sameText } from '../../../system/encoding.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { insideRoot, readBytes } from '../../../system/read-files.ts';
import { print } from '../../../system/terminal/output.ts';
import { plural } from '../../../system/text.ts';
import { writeFile } from '../../../system/write-files.ts';
import type { Renumbered } from '../align.ts';
import { idAndTitle } from '../align.ts';
import { joinBlocks, replaceIds, splitIntoBlocks } from '../blocks.ts';
import { describeRenumbered, mergeDebugLogs, readPublishedLogs } from '../merge.ts';
import { editDebugLog, openDebugLog } from '../open.ts';
import type { DebugLog, Entry } from '../parse.ts';
import { nextNumber } from '../parse.ts';
import { LOG_FLAG } from './options.ts';

export function defineRenumber(dl: Command): void {
  define(
    dl,
    'renumber',
    [
      'repair repeated entry numbers after a merge',
      'Two branches can add entries with the same number.',
      'The merge driver that "install" sets up renumbers them. Run this after a merge that was made without it.',
    ],
    'dl renumber --dry-run',
  )
    .option(...LOG_FLAG)
    .option(...DRY_RUN_FLAG)
    .action(act(renumber));
}

async function renumber(options: { log?: string; dryRun?: boolean }): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const { repo } = opened.workspace;
  const { path, text: before } = opened.file;
  const { text, renumbered, conflicts, isMergedAgain } = await repairLog(repo, opened.log());
  print(...renumbered.map(describeRenumbered));
  if (options.dryRun || (renumbered.length === 0 && !isMergedAgain)) {
    print(renumbered.length > 0 ? DRY_RUN_DONE : 'No number is repeated. Nothing was changed.');
    return 0;
  }
  // Merging again replaces any half-made resolution on disk, so that is saved first.
  const backup = isMergedAgain && statePath(must(repo), 'before-renumber.md');
  if (backup) await writeFile(backup, before);
  await editDebugLog(opened, (log) => {
    if (log.text !== before)
      throw new UserError(`${path} changed while this command was running.`, `Try again: ${sameCommand()}`);
    return replaceContent(before, text.replaceAll('\r\n', '\n'));
  });
  if (backup) print(`The merge was redone entry by entry. The previous file is saved as ${backup}.`);
  if (conflicts > 0) print(`${path} has ${plural(conflicts, 'real conflict')} left to resolve.`);
  else print(`Wrote ${path}. Review it, then stage and commit it.`);
  return conflicts > 0 ? 1 : 0;
}

/** A line merge leaves repeated numbers, conflict markers, or two entries mixed into one. The last two need a new merge. */
async function repairLog(repo: Repo | undefined, log: DebugLog) {
  const { path, conflict } = log;
  const isMixed = ({ repeats, offFormat, rows }: Entry) =>
    repeats.length > 0 || (!offFormat && rows.size === 0);
  const versions = repo && (conflict || log.entries.some(isMixed)) && (await readMergeSides(repo, log));
  if (versions) {
    const { bytes, ...merged } = await mergeDebugLogs(repo, path, versions);
    return { ...merged, text: decode(path, bytes).text, isMergedAgain: true };
  }
  if (conflict) {
    const message = `${path}:${conflict}: there is a conflict marker, but no merge that loghooks can redo.`;
    throw new UserError(message, 'Remove the markers, keep both entries, and try again.');
  }
  const published = repo ? await readPublishedLogs(repo, path) : [];
  return { ...moveToEnd(log, chooseEntriesToMove(log, published)), conflicts: 0, isMergedAgain: false };
}

/** The three sides of the conflict in the index, or of the merge commit that left the file as it is. */
async function readMergeSides(repo: Repo, { path, conflict }: DebugLog) {
  const read = async (...revs: string[]) => {
    const names = revs.map((rev) => `${rev}:${path}`);
    const blobs = await readBlobs(repo, names);
    return names.map((name) => blobs.get(name)?.bytes);
  };
  const toSides = ([base = Buffer.alloc(0), ours, theirs]: (Buffer | undefined)[]) =>
    ours && theirs && { base, ours, theirs };
  const staged = conflict && toSides(await read(':1', ':2', ':3'));
  if (staged) return staged;
  const lastEdit = { revs: ['HEAD'], flags: ['--max-count=1'], paths: [path], changes: false };
  const [last] = await readCommits(repo, lastEdit);
  if (last?.parents.length !== 2) return undefined;
  // Unrelated histories have no merge base.
  const base = (await askGit(repo, ['merge-base', ...last.parents])) ?? '';
  const [result, ...versions] = await read(last.sha, base, ...last.parents);
  const onDisk = readBytes(insideRoot(repo.root, path));
  return result && onDisk && sameText(result, onDisk) ? toSides(versions) : undefined;
}

/** Of the entries that share a number, all must move but the one that the most important published log has. */
function chooseEntriesToMove(log: DebugLog, published: readonly DebugLog[]): Set<Entry> {
  const publishedKeys = published.map(({ entries }) => new Set(entries.map(idAndTitle)));
  const rank = (entry: Entry) => {
    const index = publishedKeys.findIndex((keys) => keys.has(idAndTitle(entry)));
    return index === -1 ? published.length : index;
  };
  const numbered = log.entries.filter((entry) => entry.number !== undefined);
  const byNumber = groupBy(numbered, (entry) => entry.number);
  const toMove = new Set<Entry>();
  for (const [index, entry] of numbered.entries()) {
    const sameNumber = must(byNumber.get(entry.number)).sort((a, b) => rank(a) - rank(b));
    const previous = numbered[index - 1];
    // The later entries of a moved entry's branch move too, to stay in order, unless others rely on their numbers.
    const followsMoved = previous && toMove.has(previous) && rank(entry) >= rank(previous) && rank(entry) > 0;
    if (sameNumber.length > 1 ? entry !== sameNumber[0] : followsMoved) toMove.add(entry);
  }
  return toMove;
}

/** Moves entries to the end of the log, under new numbers. Their references to each other are updated. */
function moveToEnd(log: DebugLog, toMove: Set<Entry>): { text: string; renumbered: Renumbered[] } {
  if (toMove.size === 0) return { text: log.text, renumbered: [] };
  const staying = log.entries.filter((entry) => !toMove.has(entry));
  const first = nextNumber({ entries: staying });
  const renumbered = [...toMove].map((entry, index) => ({
    entry,
    from: must(entry.number),
    to: first + index,
  }));
  const numbers = new Map(renumbered.map(({ from, to }) => [from, to]));
  const split = splitIntoBlocks(log);
  const blockOf = (entry: Entry) => must(split.blocks.get(entry));
  const moved = renumbered.map(({ entry, from, to }) => ({
    text: replaceIds(blockOf(entry).text, new Map(numbers).set(from, to)),
  }));
  return {
    text: replaceContent(log.text, joinBlocks(split, [...staying.map(blockOf), ...moved])),
    renumbered,
  };
}
