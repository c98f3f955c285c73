import type { Command } from 'commander';
import { act } from '../../../cli/define.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { readBytes } from '../../../system/read-files.ts';
import { BRAND, print, warn } from '../../../system/terminal/output.ts';
import { writeFile } from '../../../system/write-files.ts';
import { describeRenumbered, mergeDebugLogs } from '../merge.ts';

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
