import type { Command } from 'commander';
import type { ExitCode } from '../base/errors.ts';
import { describeRenumbered, mergeDebugLogs } from '../debug-log/merge.ts';
import { readBytes } from '../files/read.ts';
import { writeFile } from '../files/write.ts';
import { BRAND, print, warn } from '../terminal/output.ts';
import { act } from './define.ts';

export function defineMergeDriver(program: Command): void {
  program
    .command('merge-driver <base> <ours> <theirs> <marker-size> <path>', { hidden: true })
    .action(act(mergeDriver));
}

/** Git's merge driver for the debug log. The result replaces `ours`. */
async function mergeDriver(
  base: string,
  ours: string,
  theirs: string,
  markerSize: string,
  path: string,
): Promise<ExitCode> {
  const read = (file: string) => readBytes(file, path) ?? Buffer.alloc(0);
  const versions = { base: read(base), ours: read(ours), theirs: read(theirs) };
  const { bytes, conflicts, renumbered } = await mergeDebugLogs(
    { root: process.cwd() },
    path,
    versions,
    markerSize,
  );
  await writeFile(ours, bytes);
  // The driver's line in the git config falls back on a plain merge unless this says that the work is done.
  print(conflicts > 0 ? 'conflict' : 'merged');
  warn(...renumbered.map((entry) => `${BRAND}: ${describeRenumbered(entry)}`));
  return 0;
}
