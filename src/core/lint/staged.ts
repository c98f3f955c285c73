import { isBeingAmended } from '../../git/amending.ts';
import type { Change } from '../../git/commits.ts';
import { blobsOf, readBySha } from '../../git/commits.ts';
import { isReleased } from '../../git/history.ts';
import { headSha, remoteDefaultBranches } from '../../git/refs.ts';
import { isPickingUnderReftable, type Repo, readGitFile } from '../../git/repo.ts';
import { stagedChanges } from '../../git/worktree.ts';
import { isDefined, memoize } from '../../system/collections.ts';
import { isSelected } from '../../system/paths.ts';
import { insideRoot } from '../../system/read-files.ts';
import { commonStart } from '../../system/text.ts';
import type { LogFormat } from '../format.ts';
import { citedShas } from '../links/citations.ts';
import { movedFrom } from '../links/record-changes.ts';
import { isLogCommit, isOwnPath } from '../log-commit.ts';
import { loadVersions, readMergedVersions, readTextsAt } from '../logs.ts';
import { isNotes, parseJudged } from '../notes.ts';
import { formatOf, type Project } from '../project.ts';
import { secretsAddedBesideLogs } from './beside-logs.ts';
import { type CitingLog, citationProblems, citesNothingProblems } from './citations.ts';
import type { CheckedLog, Edit, LintOptions } from './lint-log.ts';
import { lintLog, withoutRules } from './lint-log.ts';
import { nameProblems } from './names.ts';
import type { LintReport, Problem } from './problems.ts';

/** What is wrong with the staged logs, and was not wrong before. */
export async function lintStaged(
  project: Project,
  { paths = [], strict }: { paths?: readonly string[]; strict?: boolean } = {},
): Promise<LintReport> {
  const wanted = (path: string) => isSelected(path, paths);
  const staged = await stagedChanges(project);
  const changes = staged.filter(({ path }) => formatOf(project, path));
  const incoming = incomingCommits(project.repo);
  const earlierNames = (change: Change) => [
    ...change.parentBlobs,
    ...incoming.map((sha) => `${sha}:${change.path}`),
    ...movedFrom(change, changes).flatMap((old) => old.parentBlobs),
  ];
  const versions = await loadVersions(
    project,
    changes.flatMap((change) => [...blobsOf(change), ...earlierNames(change)]),
  );
  // A name is new when its file is, and a merge only brings names along.
  const added = staged.filter(
    ({ path, blob, parentBlobs }) =>
      blob && parentBlobs.length === 0 && wanted(path) && incoming.length === 0,
  );
  const problems = nameProblems(
    project,
    added.map(({ path }) => path),
  );
  const citing: CitingLog[] = [];
  const readBeside = memoize((path: string) => readTextsAt(project, [':0'], path));
  const checked = changes.filter(({ path }) => wanted(path));
  let notes = 0;
  for (const change of checked) {
    const { path, blob } = change;
    const format = formatOf(project, path);
    if (change.isSymlink) insideRoot(project.root, path);
    const brought = incoming.some((sha) => versions.idOf(`${sha}:${path}`) === blob);
    // A file that has a destination may go nowhere else.
    const isMovedAway =
      !format?.destinationOf?.(path) && changes.some((other) => movedFrom(other, [change]).length > 0);
    if (!format || change.isSymlink || brought || isMovedAway) continue;
    const after = versions.read(blob, path);
    const befores = earlierNames(change)
      .map((name) => versions.read(name, path))
      .filter(isDefined);
    const from = after && befores.length > 0 ? commonStart([after, ...befores].map(({ text }) => text)) : 0;
    // A moved file is judged against its old name, so that moving it to a bad one is a new problem.
    const oldPath = movedFrom(change, changes)[0]?.path ?? path;
    const olds = befores.map((before) => ({ ...before, path: oldPath }));
    const log = after && parseJudged(format, after, { befores: olds, from });
    const earlier = olds.map((old) => parseJudged(format, old, { from }));
    problems.push(
      ...(await lintLocalChange(project, { path, format, befores, readBeside }, log, { earlier, strict })),
    );
    if (isNotes(format, after, ...olds)) notes++;
    const citedBefore = new Set(earlier.flatMap(({ records }) => records.flatMap(citedShas)));
    if (log && befores.length === 0 && staged.every((each) => isOwnPath(project, each.path))) {
      const uncited = citesNothingProblems(format, log);
      if (uncited.length > 0 && !(await isAmendingWork(project))) problems.push(...uncited);
    }
    if (log) citing.push({ format, log, citedBefore });
  }
  const secrets = (await secretsAddedBesideLogs(project, staged, incoming)).filter(({ file }) =>
    wanted(file),
  );
  return {
    files: checked.length - notes,
    problems: [...problems, ...secrets, ...(await citationProblems(project, citing))],
  };
}

/** The commits that a merge, squash, cherry-pick, revert or rebase is bringing in. */
function incomingCommits(repo: Repo): string[] {
  const revs = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'rebase-merge/stopped-sha'].flatMap(
    (name) => readGitFile(repo, name)?.split('\n') ?? [],
  );
  if (isPickingUnderReftable(repo)) revs.push('CHERRY_PICK_HEAD', 'REVERT_HEAD^');
  const reverted = readGitFile(repo, 'REVERT_HEAD');
  if (reverted) revs.push(`${reverted}^`);
  const squashed = readGitFile(repo, 'SQUASH_MSG')?.match(/^commit ([0-9a-f]{40,64})/m)?.[1];
  if (squashed) revs.push(squashed);
  return revs.filter(Boolean);
}

/** Lints a change in the index or the work tree, where `after` is undefined for a deleted file. */
export async function lintLocalChange(
  project: Project,
  { path, format, befores, readBeside }: { path: string; format: LogFormat } & Omit<Edit, 'readPublished'>,
  after: CheckedLog | undefined,
  options: LintOptions,
): Promise<Problem[]> {
  if (!after && isNotes(format, ...befores)) return [];
  if (!after && format.keptForARelease && (await isReleased(project, path)) === false) {
    const message =
      'This entry is being deleted, but no release has been made since it was merged. Keep it until the next release.';
    return [{ file: path, line: 1, rule: 'deleted-early', severity: 'warning', message }];
  }
  const readPublished = async () =>
    readMergedVersions(
      project,
      path,
      [await headSha(project)].filter(isDefined),
      await remoteDefaultBranches(project),
    );
  const log = after ?? withoutRules({ path, text: '' });
  return lintLog(format, log, {
    ...options,
    root: project.root,
    edit: { befores, readPublished, readBeside },
  });
}

/** Under `commit --amend`, the staged files join the work that HEAD has. */
async function isAmendingWork(project: Project): Promise<boolean> {
  const [head] = await readBySha(project, ['HEAD']);
  return head !== undefined && !isLogCommit(project, head) && isBeingAmended(head);
}
