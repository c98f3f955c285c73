import type { ParsedLog } from '../format.ts';
import type { Scan } from '../markdown/lines.ts';
import type { LogRecord } from '../record.ts';

export type Report = (line: number, rule: string, message: string, extra?: Partial<Problem>) => void;

/** Gathers the problems of one file, sorted by line. */
export function collect(file: string, check: (error: Report, warning: Report) => void): Problem[] {
  const problems: Problem[] = [];
  const reporter =
    (severity: Problem['severity']): Report =>
    (line, rule, message, extra) => {
      problems.push({ file, line, rule, severity, message, ...extra });
    };
  check(reporter('error'), reporter('warning'));
  return problems.sort((a, b) => a.line - b.line);
}

export function reportUnreadable({ unclosed, conflict }: Omit<Scan, 'lines'>, error: Report): void {
  if (conflict)
    error(conflict, 'conflict', 'There is an unresolved merge conflict. Resolve it.', { fileLevel: true });
  if (!unclosed) return;
  const message = `This ${unclosed.kind} is never closed, and hides the rest of the file. Close it.`;
  error(unclosed.line, 'unclosed-block', message, { fileLevel: true });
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

export interface Problem {
  file: string;
  line: number;
  /** A command that mends it, where the message names none. */
  remedy?: string;
  rule: string;
  severity: 'error' | 'warning';
  /** The cause and the remedy. Values from the file stand in double quotes. */
  message: string;
  /** What it is about, in words that survive moving and renumbering: tells an old problem from a new one. */
  about?: string;
  /** It does not make the record on its line invalid. */
  fileLevel?: boolean;
}
