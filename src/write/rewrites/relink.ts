import type { ParsedLog } from '../../core/format.ts';
import { type Cited, fullestSha } from '../../core/links/citations.ts';
import { relinkText, type Successor } from '../../core/links/relink-text.ts';
import type { Resolution } from '../../core/links/resolve.ts';
import { commitMessage, isLogCommit } from '../../core/log-commit.ts';
import { loadVersions } from '../../core/logs.ts';
import { formatOf, logRoots, type Project } from '../../core/project.ts';
import { bySha, findUnreachable, readEach, shasOf, shortSha } from '../../git/commits.ts';
import { currentBranch } from '../../git/refs.ts';
import { readGitFile } from '../../git/repo.ts';
import { uncommittedFiles } from '../../git/worktree.ts';
import { groupBy, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { readText } from '../../system/read-files.ts';
import { plural, quoted, splitLines } from '../../system/text.ts';
import { commitLogs } from '../commit-logs.ts';
import { editLogs, type PlannedEdit } from '../edit-logs.ts';
import { describeCommits } from '../facts.ts';

/** A citation, and the commit that it is to name. */
export interface Move {
  cited: Cited;
  sha: string;
}

/** Rewrites citations, and returns what there is to say. Files with edits of the user's change on disk only. */
export async function applyMoves(
  project: Project,
  moves: readonly Move[],
  commit: boolean,
): Promise<string[]> {
  if (moves.length === 0) return [];
  const successorOf = await describeSuccessors(project, moves);
  const relink = (path: string, text: string) => {
    const log: ParsedLog | undefined = formatOf(project, path)?.parse({ path, text });
    return log ? relinkText(log, successorOf) : text;
  };
  const plan = (paths: string[]) =>
    paths.flatMap((path): PlannedEdit[] => {
      const format = formatOf(project, path);
      return format
        ? [
            {
              format,
              unfinished: true,
              plan: () => ({ path, title: '', apply: (text = '') => relink(path, text) }),
            },
          ]
        : [];
    });
  const all = unique(moves.map(({ cited }) => cited.record.path));
  const clashing = await findStashClashes(project, all, relink);
  const dirty = new Set((await uncommittedFiles(project, logRoots(project))).map(({ path }) => path));
  const paths = all.filter((path) => !clashing.includes(path));
  const [onDisk, toCommit] = [
    paths.filter((path) => !commit || dirty.has(path)),
    paths.filter((path) => commit && !dirty.has(path)),
  ];
  await editLogs(project, plan(onDisk));
  const how = (await tipIsOurs(project))
    ? { amend: true as const }
    : { message: commitMessage(project, 'relink records after a rewrite') };
  const { sha } = await commitLogs(project, plan(toCommit), how);
  const count = moves.filter(({ cited }) => paths.includes(cited.record.path)).length;
  return [
    ...(count > 0
      ? [
          `relinked ${plural(count, 'citation')} in ${plural(paths.length, 'file')}${sha ? `, in the log commit ${shortSha(sha)}` : ''}.`,
        ]
      : []),
    ...onDisk.map(
      (path) => `updated ${path} on disk only${dirty.has(path) ? ', as it has uncommitted edits' : ''}.`,
    ),
    ...clashing.map(
      (path) =>
        `left ${path} alone: it has stashed edits next to its citations. Once they are back, run: ${command('relink')}`,
    ),
  ];
}

/** What to say of a citation that leads nowhere. */
export function describeLost({ cited, old, ambiguous }: Resolution): string {
  const { record, sha } = cited;
  const subject = old?.subject ?? cited.fingerprint?.subject;
  const line = record.citations.find((citation) => citation.sha === sha)?.line ?? record.line;
  const fate = ambiguous ? 'matches more than one commit' : 'was dropped, or is not on this branch';
  return `${record.path}:${line} cites ${sha}${subject ? ` ${quoted(subject)}` : ''}, which ${fate}.`;
}

export function movesOf(resolutions: readonly Resolution[]): Move[] {
  return resolutions.flatMap(({ cited, sha, how }) => (sha && how !== 'sha' ? [{ cited, sha }] : []));
}

async function describeSuccessors(project: Project, moves: readonly Move[]): Promise<Successor> {
  const commits = await describeCommits(project, await readEach(project, unique(shasOf(moves))));
  const successors = bySha(commits);
  const byPrefix = groupBy(moves, ({ cited }) => shortSha(cited.sha));
  return (sha) => {
    const move = byPrefix
      .get(shortSha(sha))
      ?.find(({ cited }) => fullestSha(cited).startsWith(sha) || sha.startsWith(fullestSha(cited)));
    return move && successors.get(move.sha);
  };
}

/** Whether the tip is a log commit that no remote, tag or other branch has. */
async function tipIsOurs(project: Project): Promise<boolean> {
  const [[tip], branch] = await Promise.all([readEach(project, ['HEAD']), currentBranch(project)]);
  if (!tip || !isLogCommit(project, tip)) return false;
  const others = ['--remotes', '--tags', ...(branch ? [`--exclude=${branch}`] : []), '--branches'];
  return (await findUnreachable(project, [tip.sha], others)).has(tip.sha);
}

/** Under `--autostash`, the user's edits come back after this hook. They would conflict with a relinked line next to theirs. */
async function findStashClashes(
  project: Project,
  paths: string[],
  relink: (path: string, text: string) => string,
): Promise<string[]> {
  const stash =
    readGitFile(project.repo, 'rebase-merge/autostash') ??
    readGitFile(project.repo, 'rebase-apply/autostash');
  if (!stash) return [];
  const versions = await loadVersions(
    project,
    paths.flatMap((path) => [`${stash}:${path}`, `${stash}^:${path}`]),
  );
  return paths.filter((path) => {
    if (versions.idOf(`${stash}:${path}`) === versions.idOf(`${stash}^:${path}`)) return false;
    const text = readText(project.root, path)?.text ?? '';
    const stashed = `\0\n${splitLines(versions.read(`${stash}:${path}`, path)?.text ?? '').join('\n')}\n\0`;
    const lines = ['\0', ...splitLines(text), '\0'];
    const kept = new Set(['\0', ...splitLines(relink(path, text))]);
    return lines.some(
      (line, index) =>
        !kept.has(line) && !stashed.includes(lines.slice(Math.max(0, index - 2), index + 3).join('\n')),
    );
  });
}
