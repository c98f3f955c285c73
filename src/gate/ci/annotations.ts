import { shortSha } from '../../git/commits.ts';
import { isMissing, type Verdict } from '../judge.ts';

/** A verdict as GitHub Actions workflow commands. */
export function annotate({ commits, problems, warnings }: Verdict, level: 'error' | 'warning'): string[] {
  return [
    ...commits
      .filter(isMissing)
      .map(({ commit, reason }) =>
        workflowCommand(
          level,
          { title: 'Commit with no memory' },
          `${shortSha(commit.sha)} ${commit.subject}: ${reason}`,
        ),
      ),
    ...[...problems, ...warnings].map(({ file, line, rule, severity, message, remedy }) =>
      workflowCommand(
        severity === 'error' ? level : severity,
        { file, line: String(line), title: `loghooks ${rule}` },
        remedy ? `${message} Run: ${remedy}` : message,
      ),
    ),
  ];
}

function workflowCommand(name: string, properties: Record<string, string>, message: string): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${value.replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${list.join(',')}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
