import type { Command } from 'commander';
import type { ExitCode } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { openDebugLog } from '../../debug-log/open.ts';
import { checkDebugLog } from '../../formats/debug-log/check.ts';
import { rulesOf } from '../../formats/debug-log/check-entry.ts';
import { artifactLinks } from '../../formats/debug-log/fields.ts';
import type { Entry } from '../../formats/debug-log/parse.ts';
import { countEntries } from '../../formats/debug-log/stats.ts';
import { vocabularyOf } from '../../formats/debug-log/vocabulary.ts';
import type { FileLink } from '../../formats/format.ts';
import { encodingProblems, linkProblems } from '../../lint/file-problems.ts';
import { withoutSecrets } from '../../lint/secrets.ts';
import { tick, withProgress } from '../../terminal/progress.ts';
import { act } from '../define.ts';
import { reportProblems } from '../reports.ts';
import { defineReading, type ReadOptions } from './options.ts';

export function defineLint(dl: Command): void {
  defineReading(dl, 'lint', 'validate the log', 'dl lint --strict')
    .option('--strict', 'admit only known tags, and those in debugLog.tags')
    .action(act(lint));
}

async function lint(options: ReadOptions & { strict?: boolean }): Promise<ExitCode> {
  const { workspace, file } = await openDebugLog(options.log);
  const entries: { obsolete: boolean }[] = [];
  const links: FileLink[] = [];
  const onEntry = ({ obsolete }: { obsolete: boolean }, entry?: Entry) => {
    if (entries.push({ obsolete }) % 100 === 0) tick();
    if (entry) links.push(...artifactLinks(entry));
  };
  const problems = [
    ...encodingProblems(file),
    ...(await withProgress('checking the log', () =>
      checkDebugLog(file, rulesOf(vocabularyOf(workspace.config.debugLog), options.strict), { onEntry }),
    )),
    ...linkProblems(workspace.root, { path: file.path, links: () => links }),
  ];
  const whenValid =
    entries.length === 0 ? `${file.path} has no entries yet.` : `${countEntries(entries)}, all valid.`;
  return reportProblems(
    await withoutSecrets(problems, file.text),
    options,
    plural(entries.length, 'entry', 'entries'),
    whenValid,
  );
}
