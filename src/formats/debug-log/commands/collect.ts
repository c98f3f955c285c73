import type { Command } from 'commander';
import { act, DRY_RUN_DONE, DRY_RUN_FLAG, define, NO_COMMIT_FLAG } from '../../../cli/define.ts';
import type { Draft, LogFormat } from '../../../core/format.ts';
import { movedFrom } from '../../../core/links/record-changes.ts';
import { lintLog } from '../../../core/lint/lint-log.ts';
import { isError, type Problem, problemLines } from '../../../core/lint/problems.ts';
import { commitCommand, isOwnPath } from '../../../core/log-commit.ts';
import type { Project } from '../../../core/project.ts';
import { bySha, type Commit, pathsOf, readCommits, shortSha } from '../../../git/commits.ts';
import { currentBranch } from '../../../git/refs.ts';
import { isShallow } from '../../../git/repo.ts';
import { uncommittedFiles } from '../../../git/worktree.ts';
import { isDefined, must, unique } from '../../../system/collections.ts';
import { sameCommand } from '../../../system/command.ts';
import type { TextFile } from '../../../system/encoding.ts';
import { type ExitCode, UserError } from '../../../system/errors.ts';
import { print, style } from '../../../system/terminal/output.ts';
import { oneLine, plural } from '../../../system/text.ts';
import { commitLogs } from '../../../write/commit-logs.ts';
import { editLogs, prepareEdits } from '../../../write/edit-logs.ts';
import { describeCommits } from '../../../write/facts.ts';
import { refuseMidOperation } from '../../../write/open-operation.ts';
import { citationsOf } from '../fields.ts';
import { parseDebugLog } from '../parse.ts';
import { type Collected, collectionEdits, numberEntries, type Pending } from '../pending/collect.ts';
import { readPendingFiles } from '../pending/files.ts';
import { PENDING_FOLDER } from '../pending/names.ts';
import { RULES_FILE } from '../rules.ts';
import { DEBUG_LOG } from '../vocabulary.ts';
import { parseOrStart } from '../write.ts';
import { openOwnLog } from './own-log.ts';

export function defineCollect(dl: Command): void {
  const description = [
    'number the pending entries, move them into the log, and commit',
    `After "install --fragments", each new entry is a file in ${PENDING_FOLDER}.`,
    'It has no number yet, so that branches do not conflict. Run this after they are merged.',
  ];
  define(dl, 'collect', description, 'dl collect --dry-run')
    .option(...DRY_RUN_FLAG)
    .option(...NO_COMMIT_FLAG)
    .action(act(collect));
}

async function collect(options: { commit: boolean; dryRun?: boolean; log?: string }): Promise<ExitCode> {
  const { project, format } = await openOwnLog(options);
  const files = readPendingFiles(project.root);
  if (files.length === 0) {
    print('No entry is pending. Nothing was changed.');
    return 0;
  }
  await refuseInvalid(project, format, files);
  const uncommitted = await uncommittedFiles(project, format.roots);
  if (options.commit && !options.dryRun) {
    refuseMidOperation(project);
    // The log commit is made with the hooks off, so it must not carry an edit that they have not seen.
    const edited = uncommitted.find(({ isNew }) => !isNew);
    if (edited)
      throw new UserError(
        `${edited.path} has uncommitted changes.`,
        `Commit or undo them, or run: ${sameCommand({ flags: { 'no-commit': true } })}`,
      );
  }
  const newPaths = new Set(uncommitted.filter(({ isNew }) => isNew).map(({ path }) => path));
  const pending = await inOrderOfAdding(project, files, newPaths);
  let collected: Collected[] = [];
  const plan = (read: Draft['read']) => {
    collected = numberEntries(parseOrStart(read(DEBUG_LOG)), pending);
    return collectionEdits(collected, read(RULES_FILE) !== undefined);
  };
  // The log commit takes its sign-off and its ticket from the last commit that added an entry.
  const commits = await readCommits(project, {
    revs: ['HEAD'],
    flags: ['--max-count=1'],
    paths: [PENDING_FOLDER],
  });
  const planned = [{ format, plan, commits }];
  const report = (...closing: string[]) => print(...collected.map(describeCollected), ...closing);
  const moved = `${style.green('Moved')} ${plural(files.length, 'entry', 'entries')} into ${DEBUG_LOG}.`;
  if (options.dryRun) {
    await prepareEdits(project, planned);
    report(DRY_RUN_DONE);
  } else if (options.commit) {
    const { sha } = await commitLogs(project, planned);
    report(moved, ...(sha ? [`${style.green('Committed')} as ${shortSha(sha)}.`] : []));
  } else {
    const written = await editLogs(project, planned);
    // Git refuses the path of a deleted file that was never committed.
    const paths = written.map(({ path }) => path).filter((path) => path === DEBUG_LOG || !newPaths.has(path));
    const commit = commitCommand(
      project,
      paths,
      { commits, branch: await currentBranch(project) },
      written[0]?.edits[0]?.title,
    );
    report(moved, ...(paths.length > 0 ? [`To commit that: ${commit}`] : []));
  }
  return 0;
}

async function refuseInvalid(
  { root }: Project,
  format: LogFormat,
  files: readonly TextFile[],
): Promise<void> {
  const errors: Problem[] = [];
  for (const file of files)
    errors.push(...(await lintLog(format, format.parse(file), { root })).filter(isError));
  if (errors.length === 0) return;
  const lines = ['not every pending entry is valid:', ...problemLines(errors, '  ')];
  throw new UserError(lines.join('\n'), 'Nothing was changed. Correct that, then try again.');
}

/** Entries from one commit keep the order of their names, which is that of their writing. Uncommitted ones come last. */
async function inOrderOfAdding(
  project: Project,
  files: TextFile[],
  newPaths: Set<string>,
): Promise<Pending[]> {
  const flags = ['--full-diff', '--date-order', '--reverse'];
  const history = await readCommits(project, { revs: ['HEAD'], flags, paths: [PENDING_FOLDER] });
  const addedBy = new Map<string, Commit>();
  for (const commit of history) {
    const changes = commit.changes.filter(({ path }) => path.startsWith(PENDING_FOLDER));
    for (const change of changes.filter(({ blob, parentBlobs }) => blob && parentBlobs.length === 0)) {
      const [old] = movedFrom(change, changes);
      addedBy.set(change.path, (old && addedBy.get(old.path)) ?? commit);
    }
  }
  const found = files.map((source) => {
    const file = parseDebugLog(source);
    const entry = must(file.entries[0]);
    const adder = newPaths.has(file.path) ? undefined : addedBy.get(file.path);
    const place = adder ? history.indexOf(adder) : history.length;
    return { file, entry, place, work: adder && commitToCite(project, { file, entry }, adder) };
  });
  const cited = bySha(
    await describeCommits(project, unique(found.map(({ work }) => work).filter(isDefined))),
  );
  return found
    .sort((a, b) => a.place - b.place)
    .map(({ file, entry, work }) => ({ file, entry, commit: work && cited.get(work.sha) }));
}

function commitToCite(project: Project, { file, entry }: Pending, adder: Commit): Commit | undefined {
  if (citationsOf(entry).length > 0) return undefined;
  // The oldest commit of a shallow clone only seems to add every file.
  if (adder.parents.length === 0 && isShallow(project.repo)) {
    const message = `${file.path} cites no commit, and this shallow clone cannot tell which one added it.`;
    throw new UserError(message, 'Run: git fetch --unshallow');
  }
  return pathsOf(adder).some((path) => !isOwnPath(project, path)) ? adder : undefined;
}

function describeCollected({ id, entry, commit, block }: Collected): string {
  const notes = [commit && `cites ${commit.short}`, ...entry.supersedes.map((old) => `supersedes ${old.id}`)];
  const note = block === undefined ? 'was in the log already' : notes.filter(Boolean).join(', ');
  return `${id} ${oneLine(entry.title)}${note && `  ${style.dim(note)}`}`;
}
