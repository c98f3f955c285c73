import type { Command } from 'commander';
import { type ExitCode, UserError } from '../../base/errors.ts';
import { shellQuote } from '../../base/program.ts';
import { quoted } from '../../base/text.ts';
import { describeRenumbered, readAuthorities } from '../../debug-log/merge.ts';
import { editDebugLog, openDebugLog } from '../../debug-log/open.ts';
import { decode } from '../../files/encoding.ts';
import { type DebugLog, formatId, nextNumber, parseDebugLog } from '../../formats/debug-log/parse.ts';
import { renumberRepeats } from '../../formats/debug-log/renumber.ts';
import { restoreEntries } from '../../formats/debug-log/restore.ts';
import { readCommits, unknownRevision } from '../../git/commits.ts';
import { readBlobs, resolveCommits } from '../../git/objects.ts';
import type { Repo } from '../../git/repo.ts';
import { print, style } from '../../terminal/output.ts';
import { act, define } from '../define.ts';
import { LOG_FLAG } from './options.ts';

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
  const source = rev ?? (await findBeforeGap(repo, open.log()));
  const name = `${(await resolveCommits(repo, [source])).get(source) ?? unknownRevision(source)}:${path}`;
  const blob = (await readBlobs(repo, [name])).get(name);
  if (!blob) throw new UserError(`${quoted(source)} has no ${path}.`, findOne(path));
  const [earlier, authorities] = [parseDebugLog(decode(path, blob.bytes)), await readAuthorities(repo, path)];
  const mend = (current: DebugLog) => {
    const { log, restored } = restoreEntries(current, earlier);
    return { restored, ...renumberRepeats(log, authorities) };
  };
  const { restored, renumbered } = mend(open.log());
  if (restored.length === 0) {
    print(`${path} has every entry that ${quoted(source)} has. Nothing was changed.`);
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

/** The newest commit that had an entry under the first number that the log skips. */
async function findBeforeGap(repo: Repo, log: DebugLog): Promise<string> {
  const taken = new Set(log.entries.map(({ number }) => number));
  let gap = 1;
  while (taken.has(gap)) gap++;
  if (gap >= nextNumber(log)) throw new UserError(`${log.path} skips no number.`, findOne(log.path));
  const heading = `### ${formatId(gap)} `;
  // The pickaxe finds the commit that took it out or, if that is not committed yet, the one that put it in.
  const [found] = await readCommits(repo, {
    revs: ['HEAD'],
    flags: ['--max-count=1', '--full-history', `-S${heading}`],
    paths: [log.path],
    changes: false,
  });
  const shas = found ? [found.sha, ...found.parents] : [];
  const blobs = await readBlobs(
    repo,
    shas.map((sha) => `${sha}:${log.path}`),
  );
  const source = shas.find((sha) => blobs.get(`${sha}:${log.path}`)?.bytes.includes(heading));
  if (source) return source;
  throw new UserError(
    `no commit on this branch had a ${formatId(gap)}.`,
    'Give the later entries the numbers that follow on, in an editor.',
  );
}

function findOne(path: string): string {
  return `Name a commit that has the entries. To find one: git log --oneline -- ${shellQuote(path)}`;
}
