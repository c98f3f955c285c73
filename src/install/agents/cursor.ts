import header from '../../../templates/cursor-rule.mdc?raw';
import { AGENT_FILES } from '../../core/agent-files.ts';
import { jsonStep } from '../json-steps.ts';
import type { Agent } from './agent.ts';
import { hookCommand, TIMEOUT_SECONDS } from './commands.ts';
import { hasFolder } from './files.ts';
import { addHooks, addVersion, HOOKS_CHANGE, planMcpFile } from './settings.ts';

const FILES = AGENT_FILES.cursor;

/** https://cursor.com/docs/hooks */
export const cursor: Agent = {
  name: 'cursor',
  isInUse: (root) => hasFolder(root, '.cursor'),
  rulesFile: () => ({ path: FILES.rules, change: 'the same rules, for Cursor', header }),
  planSettings(repo) {
    const hook = { command: hookCommand('cursor'), timeout: TIMEOUT_SECONDS };
    const entries = {
      sessionStart: hook,
      postToolUse: { matcher: 'Read|Write|Edit|StrReplace|Delete', ...hook },
      preCompact: hook,
    };
    return [
      ...jsonStep(repo, FILES.hooks, HOOKS_CHANGE, (settings) => [
        ...addVersion(settings),
        ...addHooks(settings, entries),
      ]),
      ...planMcpFile(repo, FILES.mcp),
    ];
  },
};
