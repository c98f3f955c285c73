import { groupBy } from '../base/collections.ts';
import type { ExitCode } from '../base/errors.ts';
import { command } from '../base/program.ts';
import type { Checked, Finding } from '../doctor/finding.ts';
import type { Problem } from '../formats/format.ts';
import { isError } from '../formats/shared/problems.ts';
import { countProblems, problemLines, problemsJson } from '../lint/report.ts';
import { print, printJson, style } from '../terminal/output.ts';
import type { JsonOption } from './define.ts';

const MOST_OF_A_KIND = 10;

/** Prints the problems and a closing line, or JSON. Only errors fail. */
export function reportProblems(
  problems: Problem[],
  options: JsonOption,
  subject: string,
  whenValid: string,
): ExitCode {
  const ok = !problems.some(isError);
  if (options.json) printJson({ ok, problems: problemsJson(problems) });
  else
    print(
      [...problemLines(problems), ok ? whenValid : `${countProblems(problems)} in ${subject}.`].join('\n'),
    );
  return ok ? 0 : 1;
}

/** Prints what is healthy and each finding with its remedy, or JSON. Only errors fail. */
export function reportFindings(checks: Checked[], options: JsonOption): ExitCode {
  const findings = checks.flatMap((checked) => checked.findings);
  const ok = !findings.some(isError);
  if (options.json) printJson({ ok, findings });
  else {
    const healthy = checks.filter((checked) => checked.healthy && !checked.findings.some(isError));
    const shown = [...groupBy(findings, ({ check, severity }) => `${check} ${severity}`).values()].flatMap(
      abridge,
    );
    const lines = shown.flatMap(({ severity, message, remedy }) => [
      `${severity === 'error' ? style.red('error  ') : style.yellow('warning')}  ${message}`,
      `         ${style.cyan(remedy)}`,
    ]);
    const closing = findings.length === 0 ? 'All is well.' : `${countProblems(findings)}.`;
    print(
      [...healthy.map((checked) => `${style.green('ok     ')}  ${checked.healthy}`), ...lines, closing].join(
        '\n',
      ),
    );
  }
  return ok ? 0 : 1;
}

/** Hundreds of findings of one kind would bury the rest. */
function abridge(findings: Finding[]): Finding[] {
  const next = findings[MOST_OF_A_KIND];
  if (!next) return findings;
  const message = `… and ${findings.length - MOST_OF_A_KIND} more of this kind.`;
  return [...findings.slice(0, MOST_OF_A_KIND), { ...next, message, remedy: command('doctor --json') }];
}
