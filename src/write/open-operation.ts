import type { Project } from '../core/project.ts';
import { operationInProgress, readGitFile } from '../git/repo.ts';
import { UserError } from '../system/errors.ts';

/** The operation that git is in the middle of. A log commit would finish it, or use up its message. */
export function findOpenOperation({ repo }: Project): string | undefined {
  return operationInProgress(repo) ?? (readGitFile(repo, 'SQUASH_MSG') ? 'squash merge' : undefined);
}

export function refuseMidOperation(
  project: Project,
  remedy = 'Finish or abort it first (git status says how), or add --no-commit.',
): void {
  const operation = findOpenOperation(project);
  if (!operation) return;
  throw new UserError(`git is in the middle of ${operation === 'am' ? 'an' : 'a'} ${operation}.`, remedy);
}
