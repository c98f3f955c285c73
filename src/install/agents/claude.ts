import { AGENT_FILES, agentsFile } from '../../core/agent-files.ts';
import { tableAt } from '../../system/collections.ts';
import { type JsonEdits, jsonStep } from '../json-steps.ts';
import { RUNNER } from '../shims.ts';
import type { Agent } from './agent.ts';
import { TIMEOUT_SECONDS } from './commands.ts';
import { includesAgentsFile } from './rules.ts';
import { addHooks, HOOKS_CHANGE, planMcpFile } from './settings.ts';

const FILES = AGENT_FILES.claude;
// A hook runs in whatever folder the agent has changed to, which may be outside the repository.
const SCRIPT = `cd "\${CLAUDE_PROJECT_DIR:-$(git rev-parse --show-toplevel)}" 2>/dev/null && sh ${RUNNER} agent 2>/dev/null`;
// Copilot also runs this command, in PowerShell on Windows, and denies the tool call if it fails:
// https://docs.github.com/en/copilot/reference/hooks-reference
const COMMAND = `sh -c '${SCRIPT}'; exit 0`;
const FIRST_RELEASE_COMMAND = `${SCRIPT} || true`;

/** https://code.claude.com/docs/en/hooks */
export const claude: Agent = {
  name: 'claude',
  isInUse: () => true,
  rulesFile(root) {
    const agents = agentsFile(root);
    if (includesAgentsFile(root, FILES.rules)) return undefined;
    return { path: FILES.rules, change: `includes ${agents}`, text: `@${agents}\n` };
  },
  planSettings(repo) {
    const hooks = [{ type: 'command', command: COMMAND, timeout: TIMEOUT_SECONDS }];
    // SessionStart also fires after a compaction.
    const entries = { SessionStart: { hooks }, PreToolUse: { matcher: 'Read|Edit|Write', hooks } };
    const edits: JsonEdits = (settings) => [...upgradeCommands(settings), ...addHooks(settings, entries)];
    return [...jsonStep(repo, FILES.hooks, HOOKS_CHANGE, edits), ...planMcpFile(repo, FILES.mcp)];
  },
};

const upgradeCommands: JsonEdits = (settings) => {
  const edits: ReturnType<JsonEdits> = [];
  const entriesOf = (list: unknown): [number, unknown][] => (Array.isArray(list) ? [...list.entries()] : []);
  for (const [event, groups] of Object.entries(tableAt(settings, 'hooks')))
    for (const [index, group] of entriesOf(groups))
      for (const [inner, hook] of entriesOf(tableAt(group).hooks))
        if (tableAt(hook).command === FIRST_RELEASE_COMMAND)
          edits.push([['hooks', event, index, 'hooks', inner, 'command'], COMMAND]);
  return edits;
};
