import type { Command } from 'commander';
import { act, define } from '../../../cli/define.ts';
import { findLost } from '../../../core/links/record-changes.ts';
import { replaceContent } from '../../../core/markdown/edit.ts';
import { readCommits, unknownRevision } from '../../../git/commits.ts';
import { readBlobs, resolveCommits } from '../../../git/objects.ts';
import type { Repo } from '../../../git/repo.ts';
import { must } from '../../../system/collections.ts';
import { pasteQuote } from '../../../system/command.ts';
import { decode } from '../../../system/encoding.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { quoted } from '../../../system/text.ts';
import { alignVersions } from '../align.ts';
import { joinBlocks, splitIntoBlocks } from '../blocks.ts';
import { toRecord } from '../fields.ts';
import { describeRenumbered, readPublishedLogs } from '../merge.ts';
import { editDebugLog, openDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { type DebugLog, formatId, idsSupersededBy, nextNumber, parseDebugLog } from '../parse.ts';
import { markObsolete } from '../write.ts';
import { LOG_FLAG } from './options.ts';

const MAX_EDITS = 200;

export function defineRestore(dl: Command): void {
  const description = [
    'put back lost entries from the git history',
    'It copies the entries that the named commit has and the log lacks.',
    'With no commit, it looks for the entries that are missing from the numbering.',
  ];
  define(dl, 'restore [rev]', description, 'dl restore origin/main')
    .option(...LOG_FLAG)
    .action(act(restore));
}

async function restore(rev: string | undefined, options: { log?: string }): Promise<ExitCode> {
  const opened = await openDebugLog(options.log);
  const { repo } = opened.workspace;
  const { path } = opened.file;
  if (!repo) throw new UserError(`${path} is not in a git repository, so it has no history to restore from.`);
  const log = opened.log();
  const earlier = await (rev === undefined ? findBeforeGap(repo, log) : readNamedLog(repo, rev, path));
  const published = await readPublishedLogs(repo, path);
  const { restored, renumbered } = restoreEntries(log, earlier, published);
  if (rev !== undefined && restored.length === 0) {
    print(`${path} has every entry that ${quoted(rev)} has. Nothing was changed.`);
    return 0;
  }
  await editDebugLog(opened, (latest) => restoreEntries(latest, earlier, published).text);
  print(
    ...restored.map(({ id, title }) => `${style.green('Restored')} ${id} ${quoted(title)}.`),
    ...renumbered.map(describeRenumbered),
    `Wrote ${path}. Review it, then stage and commit it.`,
  );
  return 0;
}

async function readNamedLog(repo: Repo, rev: string, path: string): Promise<DebugLog> {
  const sha = (await resolveCommits(repo, [rev])).get(rev) ?? unknownRevision(rev);
  const log = await readLogAt(repo, sha, path);
  if (!log) throw new UserError(`${quoted(rev)} has no ${path}.`, howToFindCommit(path));
  return log;
}

/** The newest version that had an entry under the first number that the log skips. */
async function findBeforeGap(repo: Repo, log: DebugLog): Promise<DebugLog> {
  const taken = new Set(log.entries.map(({ number }) => number));
  let gap = 1;
  while (taken.has(gap)) gap++;
  if (gap >= nextNumber(log))
    throw new UserError(`${log.path} has no gap in its entry numbers.`, howToFindCommit(log.path));
  const id = formatId(gap);
  const flags = [`--max-count=${MAX_EDITS}`, '--full-history', '--date-order'];
  const edits = await readCommits(repo, { revs: ['HEAD'], flags, paths: [log.path], changes: false });
  // One at a time: the log may be large, and the answer is nearly always among the first few.
  for (const { sha } of edits) {
    const earlier = await readLogAt(repo, sha, log.path);
    if (earlier && findLostEntries(log, earlier).some((entry) => entry.id === id)) return earlier;
  }
  throw new UserError(
    `no recent commit on this branch has a ${id} that the log lacks.`,
    `${howToFindCommit(log.path)}\nIf that entry never existed, renumber the later entries in your editor to close the gap.`,
  );
}

async function readLogAt(repo: Repo, sha: string, path: string): Promise<DebugLog | undefined> {
  const [blob] = (await readBlobs(repo, [`${sha}:${path}`])).values();
  return blob && parseDebugLog(decode(path, blob.bytes));
}

function howToFindCommit(path: string): string {
  return `Name a commit that has the entries. To find one: git log --oneline -- ${pasteQuote(path)}`;
}

/** The entries that an earlier version has and the log lacks. */
function findLostEntries(log: DebugLog, earlier: DebugLog): Entry[] {
  const recordsOf = (each: DebugLog) => each.entries.map((entry) => toRecord(each, entry));
  const lines = new Set(findLost(recordsOf(earlier), recordsOf(log)).map(({ line }) => line));
  return earlier.entries.filter(({ heading }) => lines.has(heading.number));
}

/** Puts the lost entries back. Where a number has been taken since, it is settled as a merge would settle it. */
function restoreEntries(log: DebugLog, earlier: DebugLog, published: readonly DebugLog[]) {
  const restored = findLostEntries(log, earlier);
  const parse = (text: string) => parseDebugLog({ path: log.path, text });
  const taken = new Set(log.entries.map(({ id }) => id));
  let aligned: ReturnType<typeof alignVersions> | undefined;
  if (restored.some(({ id }) => taken.has(id))) {
    const kept = earlier.entries.filter((entry) => !restored.includes(entry));
    const base = parse(withEntries(earlier, kept, earlier));
    aligned = alignVersions({ base, ours: log, theirs: earlier }, published);
  }
  const joined = aligned?.texts.ours ?? withEntries(log, insertByNumber(log.entries, restored), earlier);
  let text = replaceContent(log.text, joined);
  // Where a lost entry superseded another, the other's [OBSOLETE] mark may have been lost with it.
  const retired = idsSupersededBy(restored);
  for (const { title } of earlier.entries.filter(({ id, obsolete }) => obsolete && retired.has(id))) {
    const now = parse(text);
    const active = now.entries.find((entry) => entry.title === title && !entry.obsolete);
    if (active) text = markObsolete(now, active);
  }
  return { text, restored, renumbered: aligned?.renumbered ?? [] };
}

function insertByNumber(entries: readonly Entry[], added: readonly Entry[]): Entry[] {
  const order = [...entries];
  for (const entry of added) {
    const before = order.findLastIndex(({ number = 0 }) => number <= (entry.number ?? Infinity));
    order.splice(before + 1, 0, entry);
  }
  return order;
}

/** The text of a log with these entries, each its own or from `other`, in place of the ones that it has. */
function withEntries(log: DebugLog, entries: readonly Entry[], other: DebugLog): string {
  const { head, tail, blocks } = splitIntoBlocks(log);
  const otherBlocks = splitIntoBlocks(other).blocks;
  const chosen = entries.map((entry) => blocks.get(entry) ?? { text: must(otherBlocks.get(entry)).text });
  return joinBlocks({ head: log.entries.length > 0 ? head : `${head.trimEnd()}\n\n`, tail }, chosen);
}
