import { join } from 'node:path';
import { AGENT_FILES } from '../../core/agent-files.ts';
import { exists, listFolder } from '../../system/read-files.ts';
import { jsonStep } from '../json-steps.ts';
import type { Agent } from './agent.ts';
import { hookCommand, TIMEOUT_SECONDS } from './commands.ts';
import { hasFolder } from './files.ts';
import { addHooks, addVersion, HOOKS_CHANGE, planMcpFile } from './settings.ts';

const FILES = AGENT_FILES.copilot;
// Most projects have .github or .vscode, so neither is a sign by itself.
const SIGNS = ['copilot-instructions.md', 'copilot', 'instructions', 'agents', 'prompts'];

/** https://docs.github.com/en/copilot/reference/hooks-reference */
export const copilot: Agent = {
  name: 'copilot',
  isInUse: (root) => SIGNS.some((name) => exists(join(root, '.github', name))) || hasHooksFolder(root),
  planSettings(repo) {
    const command = hookCommand('copilot');
    const hook = { type: 'command', bash: command, powershell: command, timeoutSec: TIMEOUT_SECONDS };
    const entries = {
      sessionStart: hook,
      postToolUse: { matcher: 'view|edit|create|str_replace_editor|apply_patch', ...hook },
      preCompact: hook,
      // A tool's event does not say which agent called it, so the lessons start afresh around a subagent.
      subagentStart: hook,
      subagentStop: hook,
    };
    return [
      ...jsonStep(repo, FILES.hooks, HOOKS_CHANGE, (settings) => [
        ...addVersion(settings),
        ...addHooks(settings, entries),
      ]),
      ...planMcpFile(repo, FILES.mcp),
      ...planMcpFile(repo, FILES.editorMcp, 'servers'),
    ];
  },
};

/** Some projects keep git's hooks in a folder of this name. */
function hasHooksFolder(root: string): boolean {
  const names = listFolder(join(root, '.github/hooks')).map(({ name }) => name);
  return (
    hasFolder(root, '.github/hooks') && (names.length === 0 || names.some((name) => name.endsWith('.json')))
  );
}
