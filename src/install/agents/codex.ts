import { AGENT_FILES } from '../../core/agent-files.ts';
import { jsonStep } from '../json-steps.ts';
import type { Agent } from './agent.ts';
import { hookCommand, TIMEOUT_SECONDS } from './commands.ts';
import { hasFolder } from './files.ts';
import { addHooks, HOOKS_CHANGE } from './settings.ts';
import { planTomlServer } from './toml.ts';

const FILES = AGENT_FILES.codex;

/** https://developers.openai.com/codex/hooks */
export const codex: Agent = {
  name: 'codex',
  isInUse: (root) => hasFolder(root, '.codex'),
  planSettings(repo) {
    const hooks = [{ type: 'command', command: hookCommand('codex'), timeout: TIMEOUT_SECONDS }];
    const entries = {
      SessionStart: { hooks },
      PreToolUse: { matcher: 'apply_patch', hooks },
      PostCompact: { hooks },
    };
    return [
      ...jsonStep(repo, FILES.hooks, HOOKS_CHANGE, (settings) => addHooks(settings, entries)),
      ...planTomlServer(repo.root, FILES.mcp),
    ];
  },
  note: 'Codex runs a hook only once you trust it: open /hooks there.',
};
