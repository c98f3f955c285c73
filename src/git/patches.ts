import { execa } from 'execa';
import { UserError } from '../system/errors.ts';
import { PATCH_FLAGS } from './diffs.ts';
import { asInput, debugCall, gitEnv, type RepoRoot } from './run.ts';
import { withStableOutput } from './settings.ts';

/** The patch-id of each commit that changes something. The diffs stream from git to git, whatever their size. */
export async function readPatchIds(repo: RepoRoot, shas: readonly string[]): Promise<Map<string, string>> {
  if (shas.length === 0) return new Map();
  const options = {
    cwd: repo.root,
    env: withStableOutput(gitEnv()),
    extendEnv: false,
    reject: false,
  } as const;
  const diffArgs = ['-c', 'diff.renames=false', 'diff-tree', ...PATCH_FLAGS];
  const idArgs = ['patch-id', '--stable'];
  const running = execa('git', diffArgs, { ...options, input: asInput(shas), buffer: { stdout: false } });
  const ids = await running.pipe('git', idArgs, options);
  const diff = await running;
  debugCall(diffArgs, diff.durationMs, diff.exitCode);
  debugCall(idArgs, ids.durationMs, ids.exitCode);
  const failure = [diff, ids].find((result) => result.failed);
  if (failure) throw new UserError(`git could not compute patch-ids: ${String(failure.stderr).trim()}`);
  const pairs = ids.stdout.split('\n').map((line) => line.split(' '));
  return new Map(pairs.map(([id = '', sha = '']) => [sha, id]));
}
