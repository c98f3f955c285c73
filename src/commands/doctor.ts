import type { Command } from 'commander';
import { groupBy } from '../base/collections.ts';
import type { ExitCode } from '../base/errors.ts';
import { command } from '../base/program.ts';
import { examine } from '../doctor/examine.ts';
import type { Checked, Finding } from '../doctor/finding.ts';
import { isError } from '../formats/shared/problems.ts';
import { openRepo } from '../git/repo.ts';
import { planInstall } from '../install/plan.ts';
import { applySteps } from '../install/steps.ts';
import { countProblems } from '../lint/report.ts';
import { loadProject } from '../project/project.ts';
import { print, printJson, style, warn } from '../terminal/output.ts';
import { withProgress } from '../terminal/progress.ts';
import { act, define, JSON_FLAG, type JsonOption } from './define.ts';
import { stepLines } from './install.ts';

const MOST_OF_A_KIND = 10;

interface DoctorOptions extends JsonOption {
  fix?: boolean;
}

export function defineDoctor(program: Command): void {
  define(program, 'doctor', 'check the install, the config and the logs', 'doctor --fix')
    .option('--fix', 'repair the install first; never edits a log')
    .option(...JSON_FLAG)
    .action(act(doctor));
}

async function doctor(options: DoctorOptions): Promise<ExitCode> {
  const repo = await openRepo();
  if (options.fix) {
    const { steps } = await planInstall(loadProject(repo), { repair: true });
    await applySteps(steps);
    if (steps.length > 0) (options.json ? warn : print)('Repaired:', ...stepLines(steps));
  }
  return reportFindings(await withProgress('examining', () => examine(repo)), options);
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
