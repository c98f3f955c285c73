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
  define(program, 'lint [path...]', 'validate the logs; changes nothing', 'lint --staged')
    .option('--staged', 'check what the staged version adds, as pre-commit does')
    .option('--strict', 'admit only known DEBUG_LOG tags')
    .option(...JSON_FLAG)
    .action(act(lint));
}

async function lint(paths: string[], options: LintOptions): Promise<ExitCode> {
  const { files, problems } = await lintProject({ ...options, paths });
  const noun = options.staged ? 'staged log file' : 'log file';
  const whenValid = files === 0 ? `There are no ${noun}s.` : `${plural(files, noun)}, all valid.`;
  return reportProblems(problems, options, plural(files, noun), whenValid);
}
