import type { AgentName } from '../../core/agent-files.ts';
import { RUNNER } from '../shims.ts';

export const TIMEOUT_SECONDS = 10;

// Git runs an alias that starts with `!` at the top of the work tree, and with its own sh on Windows. So these commands
// hold no path, work from any folder and need no package manager: https://git-scm.com/docs/git-config#Documentation/git-config.txt-alias
const ALIAS = `alias.loghooks=!sh ${RUNNER}`;

export const MCP_SERVER = { command: 'git', args: ['-c', ALIAS, 'loghooks', 'mcp'] };

/** Reads the same in sh, PowerShell and cmd.exe, which passes the last three words on to `true`. */
export function hookCommand(agent: AgentName): string {
  return `git -c "${ALIAS} agent ${agent} 2>/dev/null || true" loghooks ; exit 0`;
}

export function callsRunner(value: unknown): boolean {
  return JSON.stringify(value ?? '').includes(RUNNER);
}
