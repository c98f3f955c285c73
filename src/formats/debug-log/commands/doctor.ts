import type { Command } from 'commander';
import { act, wholeNumber } from '../../../cli/define.ts';
import { reportFindings } from '../../../cli/reports.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { checkHealth, STALE_DAYS } from '../health.ts';
import { openDebugLog } from '../open.ts';
import { defineReading, type ReadOptions, THRESHOLD_FLAG } from './options.ts';

type DoctorOptions = ReadOptions & { staleDays: number; promoteThreshold: number };

export function defineDoctor(dl: Command): void {
  const description = [
    'find entries that need attention',
    'It lists old entries, links to missing files, and long fixes that do not say what failed.',
    'It also lists clusters: entries with a category, tag or file in common, for "dl promote".',
  ];
  const staleDaysHelp = 'report active entries older than this; 0 turns that off';
  defineReading(dl, 'doctor', description, 'dl doctor --stale-days 180')
    .option('--stale-days <days>', staleDaysHelp, wholeNumber, STALE_DAYS)
    .option(...THRESHOLD_FLAG)
    .action(act(doctor));
}

async function doctor(options: DoctorOptions): Promise<ExitCode> {
  const findings = checkHealth(await openDebugLog(options.log), options.staleDays, options.promoteThreshold);
  return reportFindings([{ findings }], options);
}
