import type { Project } from '../core/project.ts';
import { judgePush } from '../gate/judge.ts';
import { pushScope } from '../gate/scope.ts';
import type { ExitCode } from '../system/errors.ts';
import { BRAND, warn } from '../system/terminal/output.ts';
import { readStdin } from '../system/terminal/stdin.ts';
import { mayAsk } from './may-ask.ts';

/** The gate. A push that it blocks stays blocked, even if the records are written at its prompt. */
export async function prePush(project: Project, [remote]: string[]): Promise<ExitCode> {
  const { mode } = project.config.gate;
  const input = readStdin();
  if (mode === 'off') return 0;
  const verdict = await judgePush(project, await pushScope(project, input, remote), true);
  if (verdict.ok && verdict.warnings.length === 0) return 0;
  const { blockedPushLines, warningLines } = await import('../gate/blocked-push.ts');
  warn(...warningLines(verdict).map((line, index) => (index === 0 ? `${BRAND}: ${line}` : line)));
  if (verdict.ok) return 0;
  warn(...(await blockedPushLines(project, verdict)));
  if (mode !== 'block') return 0;
  if (mayAsk(project)) await (await import('../write/offer.ts')).offerAtPush(project, verdict);
  return 1;
}
