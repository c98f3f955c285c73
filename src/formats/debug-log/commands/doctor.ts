import type { Command } from 'commander';
import { act, wholeNumber } from '../../../cli/define.ts';
import { reportFindings } from '../../../cli/reports.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { checkHealth, STALE_DAYS } from '../health.ts';
import { openDebugLog } from '../open.ts';
import { defineReading, type ReadOptions, THRESHOLD_FLAG } from './options.ts';

export function defineDoctor(dl: Command): void {
  defineReading(
    dl,
    'doctor',
    'find stale entries, dead links, missing reflections and clusters to promote',
    'dl doctor --stale-days 180',
  )
    .option(
      '--stale-days <days>',
      'the age at which an active entry is stale; 0 is off',
      wholeNumber,
      STALE_DAYS,
    )
    .option(...THRESHOLD_FLAG)
    .action(act(doctor));
}

async function doctor(
  options: ReadOptions & { staleDays: number; promoteThreshold: number },
): Promise<ExitCode> {
  const open = await openDebugLog(options.log);
  return reportFindings(
    [{ findings: checkHealth(open, options.staleDays, options.promoteThreshold) }],
    options,
  );
}
