import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { tableAt } from '../../system/collections.ts';
import { type JsonEdits, jsonRemovalStep, jsonStep } from '../json-steps.ts';
import { callsRunner, MCP_SERVER } from './commands.ts';

type Edits = ReturnType<JsonEdits>;

export const HOOKS_CHANGE = "a briefing at the start, and a file's lessons";
export const MCP_CHANGE = 'the MCP server';

/** Adds an entry to each event that has none of ours. One that is there may have been adjusted by the user, and stays. */
export function addHooks(settings: Record<string, unknown>, entries: Record<string, object>): Edits {
  return Object.entries(entries)
    .filter(([event]) => !callsRunner(tableAt(settings, 'hooks')[event]))
    .map(([event, entry]) => [['hooks', event, -1], entry]);
}

/** For a file that must state the version of its format. */
export function addVersion(settings: Record<string, unknown>): Edits {
  return 'version' in settings ? [] : [[['version'], 1]];
}

/** A server that the user has given our name stays as it is. */
export function addServer(settings: Record<string, unknown>, key: string, server: object): Edits {
  return 'loghooks' in tableAt(settings, key) ? [] : [[[key, 'loghooks'], server]];
}

export function planMcpFile(repo: Repo, path: string, key = 'mcpServers'): Step[] {
  const server = { type: 'stdio', ...MCP_SERVER };
  return jsonStep(repo, path, MCP_CHANGE, (settings) => {
    // Copilot also takes a file whose keys are the servers. The usual key beside them would hide them.
    const isBare =
      !(key in settings) &&
      Object.values(settings).some((each) => tableAt(each).command ?? tableAt(each).url);
    if (!isBare) return addServer(settings, key, server);
    return 'loghooks' in settings ? [] : [[['loghooks'], server]];
  });
}

/** Where our hooks are, last first, so that removing one does not move the next. A group that is all ours counts as one. */
function findOurHooks(settings: Record<string, unknown>): (string | number)[][] {
  const paths: (string | number)[][] = [];
  for (const [event, entries] of Object.entries(tableAt(settings, 'hooks'))) {
    if (!Array.isArray(entries)) continue;
    for (const [index, entry] of entries.entries()) {
      const { hooks } = tableAt(entry);
      if (!callsRunner(entry)) continue;
      if (!Array.isArray(hooks) || hooks.every(callsRunner)) paths.push(['hooks', event, index]);
      else
        for (const [inner, hook] of hooks.entries())
          if (callsRunner(hook)) paths.push(['hooks', event, index, 'hooks', inner]);
    }
  }
  return paths.reverse();
}

/** Takes our hooks and our server out of any agent's JSON file. */
export function planSettingsRemoval(repo: Repo, path: string): Step[] {
  const edits: JsonEdits = (settings) => {
    const servers = ['mcpServers', 'servers'].filter((key) => callsRunner(tableAt(settings, key).loghooks));
    const paths = [...findOurHooks(settings), ...servers.map((key) => [key, 'loghooks'])];
    if (callsRunner(settings.loghooks)) paths.push(['loghooks']);
    return paths.map((keys) => [keys, undefined]);
  };
  return jsonRemovalStep(repo, path, edits, { prune: true });
}
