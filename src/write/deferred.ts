import { cachePath } from '../core/cache-folder.ts';
import type { Project } from '../core/project.ts';
import type { Scope } from '../gate/scope.ts';
import type { Judged, Verdict } from '../gate/verdict.ts';
import { missingCommits } from '../gate/verdict.ts';
import type { Repo } from '../git/repo.ts';
import { packCache, readCache, saveCache } from '../system/cache-file.ts';
import { must } from '../system/collections.ts';

/** By branch, the author times of the commits that were left for the push. A rebase or a reword keeps those. */
type Deferred = Record<string, number[]>;

/** Notes that this branch's records are to be asked for at the push. */
export function deferBranch({ repo }: Project, verdict: Verdict): void {
  const times = missingCommits(verdict).map(({ authorTime }) => authorTime);
  const deferred = { ...readCache<Deferred>(pathOf(repo)), [nameOf(verdict.scope)]: times };
  saveCache(packCache(pathOf(repo), [deferred]));
}

/** Whether this branch's records wait for the push. That holds until the deferred commits are pushed. */
export function isDeferred({ repo }: Project, { scope, commits }: Verdict, latest: Judged): boolean {
  const times = new Map(Object.entries(readCache<Deferred>(pathOf(repo)) ?? {})).get(nameOf(scope));
  return commits.some((judged) => judged !== latest && times?.includes(judged.commit.authorTime));
}

function nameOf({ tips }: Scope): string {
  return must(tips[0]).name;
}

function pathOf(repo: Repo): string {
  return cachePath(repo, 'deferred');
}
