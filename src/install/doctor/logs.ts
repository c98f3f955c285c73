import { join } from 'node:path';
import { countProblems, isError } from '../../core/lint/problems.ts';
import { lintWorktree } from '../../core/lint/worktree.ts';
import { listLocalLogs, listLogFiles, readListedFile } from '../../core/logs.ts';
import { isNotes } from '../../core/notes.ts';
import { fixFormat, type Project } from '../../core/project.ts';
import { writerOf } from '../../core/remedies.ts';
import type { Finding } from '../../core/setup.ts';
import type { Verdict } from '../../gate/verdict.ts';
import { unexplainedFixes } from '../../gate/waiting.ts';
import { shortSha } from '../../git/commits.ts';
import { ignoredPaths } from '../../git/worktree.ts';
import { groupBy, isDefined, must } from '../../system/collections.ts';
import { command, pasteQuote } from '../../system/command.ts';
import { fromCwd, listFolder } from '../../system/read-files.ts';
import { plural, quoted } from '../../system/text.ts';
import { isAbout, listSaved } from '../../write/saved-answers.ts';
import type { CheckResult } from './finding.ts';
import { errorFinding, warningFinding } from './finding.ts';

/** Errors in the logs, one finding a file. Lint has the detail, and the warnings. */
export async function checkLogs(project: Project): Promise<CheckResult> {
  const { files, problems } = await lintWorktree(project, { checksCitations: false });
  // Dead links are the debug log's own check.
  const errors = problems.filter((problem) => isError(problem) && problem.rule !== 'dead-link');
  const findings = [...groupBy(errors, (problem) => problem.file)].map(([file, errors]): Finding => {
    const stub = errors.find(({ rule }) => rule === 'placeholder');
    const fixLog = fixFormat(project);
    if (stub && fixLog?.owns(file) && errors.every(({ rule }) => rule === 'placeholder')) {
      const message = `${file}:${stub.line} has an unfinished entry (a stub), which stops \`git commit -a\` and \`git pull --rebase\`.`;
      return errorFinding('stubs', message, command(writerOf(fixLog)));
    }
    const message = `${file} has ${countProblems(errors)}. Line ${errors[0]?.line}: ${errors[0]?.message}`;
    return errorFinding('logs', message, command('lint', [fromCwd(project.root, file)]));
  });
  return { healthy: `${plural(files, 'log file')} valid`, findings };
}

/** Stubs that were kept for later, and are still wanted. */
export function checkSavedStubs(project: Project, verdict: Verdict): CheckResult {
  const fixLog = fixFormat(project);
  if (!fixLog) return { findings: [] };
  const stubs = listSaved(project.repo).filter((saved) => saved.log === fixLog.name);
  const findings: Finding[] = [];
  for (const { commit } of unexplainedFixes(project, verdict)) {
    if (!stubs.some((saved) => isAbout(saved, commit))) continue;
    const sha = shortSha(commit.sha);
    const message = `The ${fixLog.label} stub for ${sha} ${quoted(commit.subject)} is unfinished.`;
    findings.push(warningFinding('stubs', message, command(writerOf(fixLog), [sha])));
  }
  return { findings };
}

/** Logs that git ignores. That is usual for a local one, and for any other means that its records cover nothing. */
export async function checkIgnoredLogs(project: Project): Promise<CheckResult> {
  const local = await listLocalLogs(project);
  const findings: Finding[] = [];
  for (const format of project.formats) {
    const files = listLogFiles(project, format);
    // A made-up file shows whether git would ignore a new record in a log's folder.
    const roots = format.writesTo ? [format.writesTo] : format.roots;
    const newFiles = roots.filter(Boolean).map((path) => (format.owns(path) ? path : `${path}/x.md`));
    const candidates = [...files, ...newFiles];
    const ignored = format.isLocal ? local.filter(format.owns) : await ignoredPaths(project, candidates);
    const path = ignored.find(
      (each) => !files.includes(each) || !isNotes(format, readListedFile(project, format, each)),
    );
    if (path === undefined) continue;
    const remedy = `git check-ignore -v ${pasteQuote(fromCwd(project.root, path))}`;
    if (format.isLocal) {
      const message = `Git ignores ${format.roots[0]}, so CI cannot see it: its records count in this clone only.`;
      findings.push(warningFinding('ignored', message, remedy));
      continue;
    }
    const where = files.includes(path) ? path : roots[0];
    const message = `Git ignores ${where}, so its records cannot be committed, and do not count when you push.`;
    const severity = ignored.includes(must(candidates.at(-1))) ? 'error' : 'warning';
    findings.push({ check: 'ignored', severity, message, remedy });
  }
  return { findings };
}

/** A log's path and another name that differs only in case, as `docs/devlog` and `Docs/` do. Git keeps one spelling where the system ignores case. */
export function checkLetterCase({ root, formats }: Project): CheckResult {
  const findings: Finding[] = [];
  for (const path of formats.map(({ writesTo }) => writesTo).filter(isDefined)) {
    const parts = path.split('/');
    for (const [depth, part] of parts.entries()) {
      const parent = parts.slice(0, depth);
      const names = listFolder(join(root, ...parent)).map(({ name }) => name);
      const other = names.find((name) => name !== part && name.toLowerCase() === part.toLowerCase());
      if (!other) continue;
      const existing = [...parent, other].join('/');
      const message = `New records go to ${path}, but this repository has ${existing}, which Windows and macOS take for the same name. Records written there would not count. Rename it, or use its spelling in loghooks' config.`;
      findings.push(warningFinding('case', message, `git ls-files ${pasteQuote(fromCwd(root, existing))}`));
    }
  }
  return { findings };
}
