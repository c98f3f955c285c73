import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Repo } from './repo.ts';
import { gitBytes } from './run.ts';

/** `ours`, with the changes from `base` to `theirs` that do not conflict with it. */
export async function mergeVersions(repo: Repo, ours: Buffer, base: Buffer, theirs: Buffer): Promise<Buffer> {
  const folder = mkdtempSync(join(repo.gitDir, 'loghooks-merge-'));
  try {
    const versions = Object.entries({ ours, base, theirs });
    for (const [name, bytes] of versions) writeFileSync(join(folder, name), bytes);
    return await gitBytes(repo, [
      'merge-file',
      '--stdout',
      '--ours',
      ...versions.map(([name]) => join(folder, name)),
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
