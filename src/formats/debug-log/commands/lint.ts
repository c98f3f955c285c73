import type { Command } from 'commander';
import { act } from '../../../cli/define.ts';
import { reportProblems } from '../../../cli/reports.ts';
import type { CheckedLog } from '../../../core/lint/lint-log.ts';
import { lintLog } from '../../../core/lint/lint-log.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { tick, withProgress } from '../../../system/terminal/progress.ts';
import { plural } from '../../../system/text.ts';
import { checkDebugLog } from '../check.ts';
import { createRules } from '../check-entry.ts';
import { countEntries } from '../clusters.ts';
import { openDebugLog } from '../open.ts';
import { parseDebugLog } from '../parse.ts';
import type { Outline } from '../plain-entry.ts';
import { loadVocabulary } from '../vocabulary.ts';
import { defineReading, type ReadOptions } from './options.ts';

export function defineLint(dl: Command): void {
  defineReading(dl, 'lint', 'check that the log follows its format', 'dl lint --strict')
    .option('--strict', 'accept only the built-in tags and those in debugLog.tags')
    .action(act(lint));
}

async function lint(options: ReadOptions & { strict?: boolean }): Promise<ExitCode> {
  const { workspace, format, file, pendingFiles } = await openDebugLog(options.log);
  const entries: Outline[] = [];
  // The progress line is redrawn once for every hundred entries.
  const onEntry = (entry: Outline) => entries.push(entry) % 100 === 0 && tick();
  const log: CheckedLog = {
    ...file,
    problems: (checks) => checkDebugLog(file, createRules(loadVocabulary(workspace), checks), { onEntry }),
  };
  // Like `dls`, this checks the format alone. `loghooks lint` also looks for secrets.
  const checks = { strict: options.strict, root: workspace.root, scansSecrets: false };
  const problems = await withProgress('checking the log', () => lintLog(format, log, checks));
  for (const pending of pendingFiles) {
    entries.push(...parseDebugLog(pending).entries);
    problems.push(...(await lintLog(format, format.parse(pending), checks)));
  }
  const whenValid =
    entries.length === 0 ? `${file.path} has no entries yet.` : `${countEntries(entries)}, all valid.`;
  return reportProblems(problems, options, plural(entries.length, 'entry', 'entries'), whenValid);
}
