import { InvalidArgumentError } from 'commander';
import { isDate } from '../../base/time.ts';
import { fromCwd } from '../../files/read.ts';
import type { Workspace } from '../../project/project.ts';
import type { EditedFile } from '../../store/edit-logs.ts';
import { print, style } from '../../terminal/output.ts';

export const DATE_FLAG = ['--date <YYYY-MM-DD>', 'default: today', date] as const;

export function reportWritten({ root }: Workspace, files: readonly EditedFile[]): 0 {
  print(
    ...(files.length > 0
      ? files.map(({ path }) => `${style.green('Wrote')} ${fromCwd(root, path)}`)
      : ['Already up to date. Nothing was changed.']),
  );
  return 0;
}

function date(value: string): string {
  if (!isDate(value)) throw new InvalidArgumentError('It is not a date of the form YYYY-MM-DD.');
  return value;
}
