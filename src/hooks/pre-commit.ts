import type { ExitCode } from '../base/errors.ts';
import { command, shellQuote } from '../base/program.ts';
import { askCommand } from '../drafting/remedies.ts';
import { isError } from '../formats/shared/problems.ts';
import { countProblems, problemLines } from '../lint/report.ts';
import { lintStaged } from '../lint/staged.ts';
import { fixFormat, type Project } from '../project/project.ts';
import { limit } from '../terminal/layout.ts';
import { BRAND, warn } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';

export async function preCommit(project: Project): Promise<ExitCode> {
  const { problems } = await withProgress('checking the logs', () => lintStaged(project));
  const errors = problems.filter(isError);
  if (errors.length === 0) {
    if (problems.length > 0)
      warn(
        `${BRAND}: ${countProblems(problems)} in the staged logs.`,
        ...limit(problemLines(problems, '  '), 5),
      );
    return 0;
  }
  const fixLog = fixFormat(project);
  // Each message begins with its entry's id.
  const stub = errors
    .find(({ rule, file }) => rule === 'placeholder' && fixLog?.owns(file))
    ?.message.split(':')[0];
  warn(
    `${BRAND}: commit blocked. The staged logs have ${countProblems(errors)}.`,
    ...limit(problemLines(errors, '  '), 20),
    ...(fixLog && stub ? [`Finish the stub:  ${askCommand(fixLog)} --stub ${shellQuote(stub)}`] : []),
    `Correct and stage them. To check:  ${command('lint --staged')}`,
  );
  return 1;
}
