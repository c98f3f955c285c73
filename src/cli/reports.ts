import type { Problem } from '../core/lint/problems.ts';
import { countProblems, isError, lintJson, problemLines } from '../core/lint/problems.ts';
import type { Workspace } from '../core/project.ts';
import type { Finding } from '../core/setup.ts';
import type { CheckResult } from '../install/doctor/finding.ts';
import { groupBy } from '../system/collections.ts';
import { sameCommand } from '../system/command.ts';
import type { ExitCode } from '../system/errors.ts';
import { fromCwd } from '../system/read-files.ts';
import { print, printJson, style } from '../system/terminal/output.ts';
import type { EditedFile } from '../write/edit-logs.ts';
import type { JsonOption } from './define.ts';

const MAX_FINDINGS_PER_CHECK = 10;

/** Prints the problems and a closing line, or JSON. Only errors fail. */
export function reportProblems(
  problems: Problem[],
  options: JsonOption,
  subject: string,
  whenValid: string,
): ExitCode {
  const ok = !problems.some(isError);
  const closing = ok ? whenValid : `${countProblems(problems)} in ${subject}.`;
  if (options.json) printJson(lintJson(problems));
  else print([...problemLines(problems), closing].join('\n'));
  return ok ? 0 : 1;
}

/** Prints what is healthy and each finding with its remedy, or JSON. Only errors fail. */
export function reportFindings(checks: CheckResult[], options: JsonOption): ExitCode {
  const findings = checks.flatMap((checked) => checked.findings);
  const ok = !findings.some(isError);
  if (options.json) printJson({ ok, findings });
  else print(findingLines(checks, findings).join('\n'));
  return ok ? 0 : 1;
}

function findingLines(checks: CheckResult[], findings: Finding[]): string[] {
  const passed = checks.filter((checked) => checked.healthy && !checked.findings.some(isError));
  const lines = passed.map(({ healthy }) => `${style.green('ok     ')}  ${healthy}`);
  const groups = groupBy(findings, ({ check, severity }) => `${check} ${severity}`);
  for (const { severity, message, remedy } of [...groups.values()].flatMap(abridge)) {
    const label = severity === 'error' ? style.red('error  ') : style.yellow('warning');
    lines.push(`${label}  ${message}`, `         ${style.cyan(remedy)}`);
  }
  return [...lines, findings.length === 0 ? 'All is well.' : `${countProblems(findings)}.`];
}

/** Hundreds of findings of one kind would make the rest hard to find. */
function abridge(findings: Finding[]): Finding[] {
  const next = findings[MAX_FINDINGS_PER_CHECK];
  if (!next) return findings;
  const message = `… and ${findings.length - MAX_FINDINGS_PER_CHECK} more of this kind.`;
  const remedy = sameCommand({ flags: { json: true, fix: false } });
  return [...findings.slice(0, MAX_FINDINGS_PER_CHECK), { ...next, message, remedy }];
}

export function reportWritten({ root }: Workspace, files: readonly EditedFile[]): 0 {
  if (files.length === 0) print('Already up to date. Nothing was changed.');
  for (const { path } of files) print(`${style.green('Wrote')} ${fromCwd(root, path)}`);
  return 0;
}
