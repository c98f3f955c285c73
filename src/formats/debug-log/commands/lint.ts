import type { Command } from 'commander';
import { act } from '../../../cli/define.ts';
import { reportProblems } from '../../../cli/reports.ts';
import type { FileLink } from '../../../core/format.ts';
import { encodingProblems, linkProblems } from '../../../core/lint/file-problems.ts';
import { withoutSecrets } from '../../../core/lint/secrets.ts';
import type { ExitCode } from '../../../system/errors.ts';
import { tick, withProgress } from '../../../system/terminal/progress.ts';
import { plural } from '../../../system/text.ts';
import { checkDebugLog } from '../check.ts';
import { rulesOf } from '../check-entry.ts';
import { artifactLinks } from '../fields.ts';
import { openDebugLog } from '../open.ts';
import type { Entry } from '../parse.ts';
import { countEntries } from '../stats.ts';
import { loadVocabulary } from '../vocabulary.ts';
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
      checkDebugLog(file, rulesOf(loadVocabulary(workspace), options.strict), { onEntry }),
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
