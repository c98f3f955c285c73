import { groupBy } from '../base/collections.ts';
import { command, shellQuote } from '../base/program.ts';
import { plural, quoted } from '../base/text.ts';
import { askCommand } from '../drafting/remedies.ts';
import { isAbout, listSaved } from '../drafting/saved.ts';
import { unexplainedFixes } from '../drafting/waiting.ts';
import { fromCwd } from '../files/read.ts';
import { isError } from '../formats/shared/problems.ts';
import type { Verdict } from '../gate/judge.ts';
import { shortSha } from '../git/commits.ts';
import { countProblems } from '../lint/report.ts';
import { lintWorktree } from '../lint/worktree.ts';
import { fixFormat, type Project } from '../project/project.ts';
import type { Checked, Finding } from './finding.ts';

/** Errors in the logs, one finding a file. Lint has the detail, and the warnings. */
export async function checkLogs(project: Project): Promise<Checked> {
  const { files, problems } = await lintWorktree(project);
  // Dead links are the debug log's own check.
  const errors = problems.filter((problem) => isError(problem) && problem.rule !== 'dead-link');
  const findings = [...groupBy(errors, (problem) => problem.file)].map(([file, errors]): Finding => {
    const stub = errors.find(({ rule }) => rule === 'placeholder');
    const fixLog = fixFormat(project);
    if (stub && fixLog?.owns(file) && errors.every(({ rule }) => rule === 'placeholder')) {
      const message = `${file}:${stub.line} has an unfinished stub, which stops \`git commit -a\` and \`git pull --rebase\`.`;
      return { check: 'stubs', severity: 'error', message, remedy: askCommand(fixLog) };
    }
    const message = `${file} has ${countProblems(errors)}. Line ${errors[0]?.line}: ${errors[0]?.message}`;
    return {
      check: 'logs',
      severity: 'error',
      message,
      remedy: command(`lint ${shellQuote(fromCwd(project.root, file))}`),
    };
  });
  return { healthy: `${plural(files, 'log file')} valid`, findings };
}

/** Stubs that were kept for later, and are still wanted. */
export function checkKeptStubs(project: Project, verdict: Verdict): Checked {
  const fixLog = fixFormat(project);
  if (!fixLog) return { findings: [] };
  const kept = listSaved(project.repo).filter((saved) => saved.log === fixLog.name);
  const findings = unexplainedFixes(project, verdict)
    .filter(({ commit }) => kept.some((saved) => isAbout(saved, commit)))
    .map(
      ({ commit }): Finding => ({
        check: 'stubs',
        severity: 'warning',
        message: `The ${fixLog.label} stub for ${shortSha(commit.sha)} ${quoted(commit.subject)} is unfinished.`,
        remedy: `${askCommand(fixLog)} ${shortSha(commit.sha)}`,
      }),
    );
  return { findings };
}
