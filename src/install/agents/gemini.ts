import { parse } from 'jsonc-parser';
import { AGENT_FILES, agentsFile } from '../../core/agent-files.ts';
import { tableAt } from '../../system/collections.ts';
import { type JsonEdits, jsonStep } from '../json-steps.ts';
import type { Agent } from './agent.ts';
import { hookCommand, MCP_SERVER, TIMEOUT_SECONDS } from './commands.ts';
import { hasFolder, textOf } from './files.ts';
import { includesAgentsFile } from './rules.ts';
import { addHooks, addServer, HOOKS_CHANGE, MCP_CHANGE } from './settings.ts';

const FILES = AGENT_FILES.gemini;

/** https://geminicli.com/docs/hooks/reference */
export const gemini: Agent = {
  name: 'gemini',
  isInUse: (root) => hasFolder(root, '.gemini'),
  rulesFile(root) {
    const names = contextFiles(parse(textOf(root, FILES.hooks)));
    if (names.includes(agentsFile(root)) || includesAgentsFile(root, FILES.rules)) return undefined;
    return { path: FILES.rules, change: 'the same rules, for Gemini CLI' };
  },
  planSettings(repo) {
    const hooks = [
      { name: 'loghooks', type: 'command', command: hookCommand('gemini'), timeout: TIMEOUT_SECONDS * 1000 },
    ];
    const entries = {
      SessionStart: { hooks },
      AfterTool: { matcher: 'read_file|write_file|replace', hooks },
      PreCompress: { hooks },
    };
    return jsonStep(repo, FILES.hooks, `${HOOKS_CHANGE}; ${MCP_CHANGE}`, (settings) => [
      ...addContextFile(repo.root, settings),
      ...addHooks(settings, entries),
      ...addServer(settings, 'mcpServers', MCP_SERVER),
    ]);
  },
  note: "Gemini CLI turns git's hooks off in its shell, so the rules tell it to run `check` before a push.",
};

/** The names of the files that Gemini CLI reads its rules from. */
function contextFiles(settings: unknown): unknown[] {
  return [tableAt(settings, 'context').fileName ?? FILES.rules].flat();
}

function addContextFile(root: string, settings: Record<string, unknown>): ReturnType<JsonEdits> {
  const names = contextFiles(settings);
  if (names.includes(FILES.rules) || names.includes(agentsFile(root))) return [];
  if (Array.isArray(tableAt(settings, 'context').fileName))
    return [[['context', 'fileName', -1], FILES.rules]];
  return [
    [
      ['context', 'fileName'],
      [...names, FILES.rules],
    ],
  ];
}
