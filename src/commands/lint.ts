import type { Command } from 'commander';
import type { ExitCode } from '../base/errors.ts';
import { isWithin } from '../base/paths.ts';
import { plural } from '../base/text.ts';
import { fromRoot } from '../files/read.ts';
import { lintStaged } from '../lint/staged.ts';
import { lintWorktree } from '../lint/worktree.ts';
import { withLogsInUse } from '../project/detect.ts';
import { openProject } from '../project/project.ts';
import { withProgress } from '../terminal/progress.ts';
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
  // A log that the config leaves out on purpose is checked only when it is named.
  const project = typed.length > 0 || !configured.config.namesLogs ? withLogsInUse(configured) : configured;
  const paths = typed.map((path) => fromRoot(project.root, path));
  const wanted = (path: string) => paths.length === 0 || paths.some((folder) => isWithin(path, folder));
  const { files, problems } = await withProgress('checking the logs', () =>
    options.staged
      ? lintStaged(project, wanted, options.strict)
      : lintWorktree(project, paths, options.strict),
  );
  const subject = plural(files, options.staged ? 'staged log file' : 'log file');
  return reportProblems(
    problems,
    options,
    subject,
    files === 0 ? `There are ${subject.replace('0', 'no')}.` : `${subject}, all valid.`,
  );
}
