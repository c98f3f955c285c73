import { basename } from 'node:path';
import type { Change } from '../../git/commits.ts';
import { isPickingUnderReftable, type Repo, readGitFile } from '../../git/repo.ts';
import { stagedChanges } from '../../git/worktree.ts';
import { once } from '../../system/collections.ts';
import type { TextFile } from '../../system/encoding.ts';
import { insideRoot } from '../../system/read-files.ts';
import { commonStart } from '../../system/text.ts';
import { citedShas } from '../links/citations.ts';
import { loadVersions } from '../logs.ts';
import { formatOf, type Project } from '../project.ts';
import { type CitingLog, citationProblems } from './citations.ts';
import { encodingProblems, linkProblems } from './file-problems.ts';
import { changeProblems } from './history.ts';
import { nameProblems } from './names.ts';
import { newProblems, subtract } from './new-problems.ts';
import { secretProblems, withoutSecrets } from './secrets.ts';
import type { LintResult } from './worktree.ts';

/** What is wrong with the staged logs, and was not wrong before. */
export async function lintStaged(
  project: Project,
  wanted = (_path: string) => true,
  strict = false,
): Promise<LintResult> {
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
    changes.flatMap((change) => [change.blob ?? [], earlierNames(change)].flat()),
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
  const checked = changes.filter(({ path }) => wanted(path));
  for (const change of checked) {
    const { path, blob } = change;
    const format = formatOf(project, path);
    if (change.isSymlink) insideRoot(project.root, path);
    const brought = incoming.some((sha) => versions.idOf(`${sha}:${path}`) === blob);
    if (
      !format ||
      change.isSymlink ||
      brought ||
      changes.some((other) => movedFrom(other, [change]).length > 0)
    )
      continue;
    const after = versions.read(blob, path);
    const befores = earlierNames(change).flatMap((name) => versions.read(name, path) ?? []);
    const found = await changeProblems(project, path, after, befores);
    if (after) {
      const from = befores.length > 0 ? commonStart([after, ...befores].map(({ text }) => text)) : 0;
      const log = format.parse(after, from);
      const parsed = befores.map((before) =>
        once(() => format.parse({ ...before, path: earlierPath(change, changes) }, from)),
      );
      found.push(
        ...newProblems(log, parsed, strict),
        ...subtract(linkProblems(project.root, log), () =>
          parsed.flatMap((before) => linkProblems(project.root, before())),
        ),
        ...subtract(encodingProblems(after), () => befores.flatMap(encodingProblems)),
      );
      citing.push({
        format,
        log,
        citedBefore: new Set(parsed.flatMap((before) => before().records.flatMap(citedShas))),
      });
      problems.push(
        ...(await secretProblems(
          after,
          befores.map((before: TextFile) => before.text),
        )),
      );
    }
    problems.push(...(await withoutSecrets(found, after?.text ?? '')));
  }
  return { files: checked.length, problems: [...problems, ...(await citationProblems(project, citing))] };
}

/** The deleted files that an added one continues: moving a record does not make it new. */
export function movedFrom(change: Change, changes: readonly Change[]): Change[] {
  const { blob, path, parentBlobs } = change;
  if (!blob || parentBlobs.length > 0) return [];
  return changes.filter(
    (old) => !old.blob && (old.parentBlobs.includes(blob) || basename(old.path) === basename(path)),
  );
}

/** A moved file is judged against its old name, so that moving it to a bad one is a new problem. */
function earlierPath(change: Change, changes: readonly Change[]): string {
  return movedFrom(change, changes)[0]?.path ?? change.path;
}

/** The commits that a merge, squash, cherry-pick, revert or rebase is bringing in. */
function incomingCommits(repo: Repo): string[] {
  const heads = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'rebase-merge/stopped-sha'].flatMap(
    (name) => readGitFile(repo, name)?.split('\n') ?? [],
  );
  const reverted = readGitFile(repo, 'REVERT_HEAD');
  const squashed = /^commit ([0-9a-f]{40,64})/m.exec(readGitFile(repo, 'SQUASH_MSG') ?? '')?.[1];
  return [
    ...heads,
    ...(isPickingUnderReftable(repo) ? ['CHERRY_PICK_HEAD', 'REVERT_HEAD^'] : []),
    reverted && `${reverted}^`,
    squashed,
  ].filter((rev) => rev !== undefined && rev !== '') as string[];
}
