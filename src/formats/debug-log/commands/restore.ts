import type { Command } from 'commander';
import { act, define } from '../../../cli/define.ts';
import { readCommits, unknownRevision } from '../../../git/commits.ts';
import { readBlobs, resolveCommits } from '../../../git/objects.ts';
import type { Repo } from '../../../git/repo.ts';
import { shellQuote } from '../../../system/command.ts';
import { decode } from '../../../system/encoding.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { quoted } from '../../../system/text.ts';
import { describeRenumbered, readAuthorities } from '../merge.ts';
import { editDebugLog, openDebugLog } from '../open.ts';
import { type DebugLog, formatId, nextNumber, parseDebugLog } from '../parse.ts';
import { findLostEntries, restoreEntries } from '../restore.ts';
import { LOG_FLAG } from './options.ts';

const MAX_EDITS = 200;

export function defineRestore(dl: Command): void {
  define(
    dl,
    'restore [rev]',
    'put back the entries that a commit has and the log lacks; by default those at a gap in the numbers',
    'dl restore origin/main',
  )
    .option(...LOG_FLAG)
    .action(act(restore));
}

async function restore(rev: string | undefined, options: { log?: string }): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  const { repo } = open.workspace;
  const { path } = open.file;
  if (!repo) throw new UserError(`${path} is in no git repository, so it has no history to restore from.`);
  const earlier = await (rev === undefined ? findBeforeGap(repo, open.log()) : readNamedLog(repo, rev, path));
  const authorities = await readAuthorities(repo, path);
  const mend = (log: DebugLog) => restoreEntries(log, earlier, authorities);
  const { restored, renumbered } = mend(open.log());
  if (rev !== undefined && restored.length === 0) {
    print(`${path} has every entry that ${quoted(rev)} has. Nothing was changed.`);
    return 0;
  }
  await editDebugLog(open, (log) => mend(log).text, true);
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
  if (!log) throw new UserError(`${quoted(rev)} has no ${path}.`, findOne(path));
  return log;
}

/** The newest version that had an entry under the first number that the log skips. */
async function findBeforeGap(repo: Repo, log: DebugLog): Promise<DebugLog> {
  const taken = new Set(log.entries.map(({ number }) => number));
  let gap = 1;
  while (taken.has(gap)) gap++;
  if (gap >= nextNumber(log)) throw new UserError(`${log.path} skips no number.`, findOne(log.path));
  const id = formatId(gap);
  const edits = await readCommits(repo, {
    revs: ['HEAD'],
    flags: [`--max-count=${MAX_EDITS}`, '--full-history', '--date-order'],
    paths: [log.path],
    changes: false,
  });
  // One at a time: the log may be large, and the answer is nearly always among the first few.
  for (const { sha } of edits) {
    const earlier = await readLogAt(repo, sha, log.path);
    if (earlier && findLostEntries(log, earlier).some((entry) => entry.id === id)) return earlier;
  }
  throw new UserError(
    `no recent commit on this branch has a ${id} that the log lacks.`,
    `${findOne(log.path)}\nIf there never was one, give the later entries the numbers that follow on, in an editor.`,
  );
}

async function readLogAt(repo: Repo, sha: string, path: string): Promise<DebugLog | undefined> {
  const [blob] = (await readBlobs(repo, [`${sha}:${path}`])).values();
  return blob && parseDebugLog(decode(path, blob.bytes));
}

function findOne(path: string): string {
  return `Name a commit that has the entries. To find one: git log --oneline -- ${shellQuote(path)}`;
}
