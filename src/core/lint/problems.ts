import { style } from '../../system/terminal/output.ts';
import { plural, quoted } from '../../system/text.ts';
import type { ParsedLog } from '../format.ts';
import type { Scan } from '../markdown/lines.ts';
import type { LogRecord } from '../record.ts';
import type { LintResult, ProblemResult } from '../results.ts';

/** Its `message` gives the cause and the remedy, for people. No code reads it. */
export interface Problem extends ProblemResult {
  /** The id of the record that has it. */
  recordId?: string;
  /** The record, in words that survive moving and renumbering. With `field` and `quote`, it tells an old problem from a new one. */
  about?: string;
  field?: string;
  /** The parts of a message that shows text from the file, which may have to be hidden. */
  quote?: Quote;
  /** It does not make the record on its line invalid. */
  fileLevel?: boolean;
}

interface Quote {
  before: string;
  value: string;
  after: string;
}

export type Message = string | Quote;
export type Report = (line: number, rule: string, message: Message, extra?: Partial<Problem>) => void;

/** A message that shows a value from the file. This is the only way to show one: it may be a secret. */
export function quoting(value: string, after: string, before = ''): Quote {
  return { before, value, after };
}

export function messageText(message: Message, show = quoted): string {
  return typeof message === 'string' ? message : `${message.before}${show(message.value)} ${message.after}`;
}

/** Gathers the problems of one file, sorted by line. */
export function collect(file: string, check: (error: Report, warning: Report) => void): Problem[] {
  const problems: Problem[] = [];
  const reporter =
    (severity: Problem['severity']): Report =>
    (line, rule, message, extra) => {
      const id = extra?.recordId ? `${extra.recordId}: ` : '';
      const quote = typeof message === 'string' ? undefined : { ...message, before: id + message.before };
      problems.push({
        file,
        line,
        rule,
        severity,
        message: messageText(quote ?? id + message),
        quote,
        ...extra,
      });
    };
  check(reporter('error'), reporter('warning'));
  return problems.sort((a, b) => a.line - b.line);
}

export function reportUnreadable({ unclosed, conflict }: Omit<Scan, 'lines'>, error: Report): void {
  if (conflict)
    error(conflict, 'conflict', 'There is an unresolved merge conflict. Resolve it.', { fileLevel: true });
  if (!unclosed) return;
  const message = `This ${unclosed.kind} is never closed, and hides the rest of the file. Close it.`;
  error(unclosed.line, 'unclosed-block', message, { field: unclosed.kind, fileLevel: true });
}

export function isError(problem: Pick<Problem, 'severity'>): boolean {
  return problem.severity === 'error';
}

/** The records that can cover a commit: free of errors, and with words of the author's. */
export function validRecords(log: ParsedLog): LogRecord[] {
  const lines = log
    .problems()
    .filter((problem) => isError(problem) && !problem.fileLevel)
    .map((problem) => problem.line);
  let at = 0;
  // Both lists are in file order.
  return log.records.filter((record) => {
    while ((lines[at] ?? Infinity) < record.line) at++;
    return record.reason !== '' && (lines[at] ?? Infinity) > record.endLine;
  });
}

export interface LintReport {
  files: number;
  problems: Problem[];
}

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
