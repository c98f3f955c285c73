import { style } from '../../system/terminal/output.ts';
import { plural } from '../../system/text.ts';
import type { LintResult, ProblemResult } from '../results.ts';
import type { Problem } from './problems.ts';
import { isError } from './problems.ts';

function sortProblems(problems: readonly Problem[]): Problem[] {
  return problems.toSorted((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

export function problemLines(problems: readonly Problem[], indent = ''): string[] {
  return sortProblems(problems).map(({ file, line, severity, message, rule }) => {
    const level = severity === 'error' ? style.red(severity) : style.yellow(severity);
    return `${indent}${file}:${line}: ${level}: ${message} ${style.dim(`(${rule})`)}`;
  });
}

export function countProblems(problems: readonly Pick<Problem, 'severity'>[]): string {
  const errors = problems.filter(isError).length;
  const warnings = problems.length - errors;
  return [errors && plural(errors, 'error'), warnings && plural(warnings, 'warning')]
    .filter(Boolean)
    .join(', ');
}

export function problemsJson(problems: readonly Problem[]): ProblemResult[] {
  return sortProblems(problems).map(({ file, line, rule, severity, message, remedy }) => {
    return { file, line, rule, severity, message, ...(remedy && { remedy }) };
  });
}

export function lintJson(problems: readonly Problem[]): LintResult {
  return { version: 1, ok: !problems.some(isError), problems: problemsJson(problems) };
}
