import type { Command } from 'commander';
import { withLogsInUse } from '../core/detect.ts';
import type { LogFormat } from '../core/format.ts';
import { lintStaged } from '../core/lint/staged.ts';
import { lintWorktree } from '../core/lint/worktree.ts';
import { openProject } from '../core/project.ts';
import type { ExitCode } from '../system/errors.ts';
import { isWithin } from '../system/paths.ts';
import { fromRoot } from '../system/read-files.ts';
import { withProgress } from '../system/terminal/progress.ts';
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

async function lint(typed: string[], options: LintOptions): Promise<ExitCode> {
  const configured = await openProject();
  const paths = typed.map((path) => fromRoot(configured.root, path));
  // A log that the config leaves out on purpose is checked only when the user names it.
  const isNamed = ({ roots }: LogFormat) => paths.some((path) => roots.some((root) => isWithin(path, root)));
  const project = withLogsInUse(configured, (format) => !configured.config.namesLogs || isNamed(format));
  const { files, problems } = await withProgress('checking the logs', () =>
    (options.staged ? lintStaged : lintWorktree)(project, { paths, strict: options.strict }),
  );
  const noun = options.staged ? 'staged log file' : 'log file';
  const whenValid = files === 0 ? `There are no ${noun}s.` : `${plural(files, noun)}, all valid.`;
  return reportProblems(problems, options, plural(files, noun), whenValid);
}
