import { countProblems, isError, problemLines } from '../core/lint/problems.ts';
import { lintStaged } from '../core/lint/staged.ts';
import { fixFormat, type Project } from '../core/project.ts';
import { writerOf } from '../core/remedies.ts';
import { command } from '../system/command.ts';
import type { ExitCode } from '../system/errors.ts';
import { limit } from '../system/terminal/layout.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { withProgress } from '../system/terminal/progress.ts';

export async function preCommit(project: Project): Promise<ExitCode> {
  const { problems } = await withProgress('checking the logs', () => lintStaged(project));
  const errors = problems.filter(isError);
  if (problems.length === 0) return 0;
  if (errors.length === 0) {
    const lines = limit(problemLines(problems, '  '), 5);
    warn(`${BRAND}: ${countProblems(problems)} in the staged logs.`, ...lines);
    return 0;
  }
  const fixLog = fixFormat(project);
  const stub = errors.find(({ rule, file }) => rule === 'placeholder' && fixLog?.owns(file))?.recordId;
  warn(`${BRAND}: commit blocked. The staged logs have ${countProblems(errors)}.`);
  warn(...limit(problemLines(errors, '  '), 20));
  if (fixLog && stub) warn(`Finish the stub:  ${command(writerOf(fixLog), [], { stub })}`);
  warn(`Correct them and stage the files. To check:  ${command('lint --staged')}`);
  return 1;
}
