import type { Command } from 'commander';
import { type ExitCode, UserError } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { describeRenumbered } from '../../debug-log/merge.ts';
import { editDebugLog, openDebugLog } from '../../debug-log/open.ts';
import { repairLog } from '../../debug-log/renumber.ts';
import { writeFile } from '../../files/write.ts';
import { splice } from '../../formats/shared/edit.ts';
import { statePath } from '../../git/repo.ts';
import { print } from '../../terminal/output.ts';
import { act, define } from '../define.ts';
import { LOG_FLAG } from './options.ts';

export function defineRenumber(dl: Command): void {
  define(dl, 'renumber', 'repair a log that was merged without the merge driver', 'dl renumber --dry-run')
    .option(...LOG_FLAG)
    .option('--dry-run', 'say what would change, and change nothing')
    .action(act(renumber));
}

async function renumber(options: { log?: string; dryRun?: boolean }): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  const { path, text: before } = open.file;
  const { text, renumbered, conflicts, redone } = await repairLog(open);
  print(...renumbered.map(describeRenumbered));
  if (options.dryRun || (renumbered.length === 0 && !redone)) {
    print(
      renumbered.length > 0
        ? 'A dry run. Nothing was changed.'
        : 'No number is repeated. Nothing was changed.',
    );
    return 0;
  }
  const backup =
    redone && open.workspace.repo ? statePath(open.workspace.repo, 'before-renumber.md') : undefined;
  if (backup) await writeFile(backup, before);
  const replace = ({ text: current }: { text: string }) => {
    if (current !== before) throw new UserError(`${path} changed in the meantime.`, 'Try again.');
    return splice(current, [{ start: 0, end: current.length, text: text.replaceAll('\r\n', '\n') }]);
  };
  await editDebugLog(open, replace, true);
  if (backup) print(`The merge was done again, entry by entry. The file as it was is in ${backup}.`);
  print(
    conflicts > 0
      ? `${path} has ${plural(conflicts, 'real conflict')} left to resolve.`
      : `Wrote ${path}. Review it, then stage and commit it.`,
  );
  return conflicts > 0 ? 1 : 0;
}
