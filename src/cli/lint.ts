import type { Command } from 'commander';
import { lintProject } from '../core/lint/project.ts';
import type { ExitCode } from '../system/errors.ts';
import { plural } from '../system/text.ts';
import { act, define, JSON_FLAG, type JsonOption } from './define.ts';
import { reportProblems } from './reports.ts';

interface LintOptions extends JsonOption {
  staged?: boolean;
  strict?: boolean;
}

export function defineLint(program: Command): void {
  define(
    program,
    'lint [path...]',
    [
      'check that the log files follow their formats',
      'It checks the files or folders that you name, or else every log. It changes nothing.',
    ],
    'lint --staged',
  )
    .option('--staged', 'report only the problems that the staged changes add, as the pre-commit hook does')
    .option('--strict', 'accept only the built-in DEBUG_LOG tags and those in debugLog.tags')
    .option(...JSON_FLAG)
    .action(act(lint));
}

async function lint(paths: string[], options: LintOptions): Promise<ExitCode> {
  const { files, problems } = await lintProject({ ...options, paths });
  const noun = options.staged ? 'staged log file' : 'log file';
  const whenValid = files === 0 ? `There are no ${noun}s.` : `${plural(files, noun)}, all valid.`;
  return reportProblems(problems, options, plural(files, noun), whenValid);
}
