import { isFixupSubject, waiverInMessage, withoutWaiver } from '../../core/commit-message.ts';
import { isLogCommit, isOwnPath, looksLikeLogCommit } from '../../core/log-commit.ts';
import { formatOf, type Project, primaryFormat } from '../../core/project.ts';
import type { LogRecord } from '../../core/record.ts';
import { writeCommand } from '../../core/remedies.ts';
import { judge } from '../../gate/judge.ts';
import { rangeScope } from '../../gate/scope.ts';
import { MAX_NAMED_FILES } from '../../gate/squashes.ts';
import type { Judged } from '../../gate/verdict.ts';
import { type Commit, pathsOf, shortSha } from '../../git/commits.ts';
import { isDefined, unique } from '../../system/collections.ts';
import { command } from '../../system/command.ts';
import { listSome, quoted } from '../../system/text.ts';
import { groupsOf, oldTipOf, type Rewrite } from './pairs.ts';
import {
  findMerge,
  findSharingBranch,
  followRebuild,
  readUnmerged,
  rebuildBranch,
} from './rebuild-branch.ts';

/** A commit in which a rebase joined work that had no record with work that needed nothing more. */
export interface MixedSquash {
  commit: Commit;
  unrecorded: Commit[];
  /** The files that came from the unrecorded commits. */
  paths: string[];
  waived: Commit[];
  waivers: LogRecord[];
}

export async function findMixedSquashes(project: Project, rewrite: Rewrite): Promise<MixedSquash[]> {
  // A commit that was made as a fixup is part of the one that it names.
  const standsAlone = (commit: Commit) =>
    !isLogCommit(project, commit) && !looksLikeLogCommit(project, commit) && !isFixupSubject(commit.subject);
  const groups = groupsOf(rewrite)
    .map(({ next, olds }) => ({ next, olds: olds.filter(standsAlone) }))
    .filter(({ olds }) => olds.length > 1);
  if (rewrite.kind === 'amend' || groups.length === 0) return [];
  const verdict = await judge(project, await rangeScope(project, oldTipOf(project, rewrite), ['HEAD']));
  const bySha = new Map(verdict.commits.map((judged) => [judged.commit.sha, judged]));
  const hasNoRecord = ({ state, records, uncommitted }: Judged) =>
    state === 'missing' && records.length + uncommitted.length === 0;
  return groups.flatMap(({ next, olds }) => {
    const parts = olds.map(({ sha }) => bySha.get(sha)).filter(isDefined);
    const unrecorded = parts.filter(hasNoRecord).map(({ commit }) => commit);
    const kept = new Set(pathsOf(next));
    const paths = unique(unrecorded.flatMap(pathsOf)).filter(
      (path) => kept.has(path) && !isOwnPath(project, path),
    );
    if (paths.length === 0 || unrecorded.length === parts.length) return [];
    const waived = parts.filter(({ state }) => state === 'waived');
    const waivers = waived
      .flatMap(({ records }) => records)
      .filter(({ path }) => formatOf(project, path)?.role === 'waiver');
    return [{ commit: next, unrecorded, paths, waived: waived.map(({ commit }) => commit), waivers }];
  });
}

/** Takes a waiver out of a squash's message, where it came from one of the parts. Returns the rewrite with that change. */
export async function dropWaiversFromMessages(
  project: Project,
  rewrite: Rewrite,
  squashes: readonly MixedSquash[],
) {
  const isInMessage = ({ message }: Commit) => waiverInMessage(message) !== undefined;
  const withWaiver = squashes.filter(({ commit, waived }) => isInMessage(commit) && waived.some(isInMessage));
  const unchanged = { rewrite, squashes };
  if (withWaiver.length === 0) return unchanged;
  const hasWaiver = ({ sha }: Commit) => withWaiver.some(({ commit }) => commit.sha === sha);
  const branch = await readUnmerged(project);
  const first = branch.findIndex(hasWaiver);
  const commits = branch.slice(first);
  if (first === -1 || findMerge(commits)) return unchanged;
  if (await findSharingBranch(project, commits, [])) return unchanged;
  const messageOf = (commit: Commit) => (hasWaiver(commit) ? withoutWaiver(commit.message) : commit.message);
  const edited = commits.map((commit) => ({ commit, message: messageOf(commit), takes: [] }));
  const rebuilt = await rebuildBranch(project, edited, {
    reflog: 'loghooks: keep a waiver from spreading',
    remedy: `Remove the waiver from the squashed commit's message, and run: ${command('relink')}`,
  });
  const follow = (commit: Commit) => rebuilt.find(({ old }) => old.sha === commit.sha)?.next ?? commit;
  return {
    rewrite: followRebuild(rewrite, rebuilt),
    squashes: squashes.map((each) => ({ ...each, commit: follow(each.commit) })),
  };
}

export function describeMixedSquash(project: Project, { commit, unrecorded, paths }: MixedSquash): string[] {
  const sha = shortSha(commit.sha);
  const subjects = listSome(
    unrecorded.map(({ subject }) => quoted(subject)),
    2,
  );
  return [
    `${sha} now includes ${subjects}, which had no record: ${listSome(paths, MAX_NAMED_FILES)}.`,
    `To write a record:  ${writeCommand(primaryFormat(project), [sha])}`,
  ];
}
