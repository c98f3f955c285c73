import type { AgentName } from '../../core/agent-files.ts';
import { tableAt } from '../../system/collections.ts';
import type { FileUse } from './edits.ts';
import { readFileUses } from './tool-input.ts';

/** What an agent's hook was told, in the same terms for every agent. */
export interface AgentEvent {
  /** `forget` is for when the agent may no longer have what it was given, as at a compaction. */
  kind: 'start' | 'forget' | 'tool' | undefined;
  agent: string;
  /** The agent's own name for the event. Copilot's command line sends none. */
  name: string | undefined;
  session: string;
  subagent: string | undefined;
  cwd: string | undefined;
  files: FileUse[];
  /** The tool has run, so its edits are on disk. */
  isDone: boolean;
}

const KINDS: [AgentEvent['kind'], RegExp][] = [
  ['start', /^SessionStart$/i],
  ['forget', /^(?:(?:Pre|Post)Compact|PreCompress|SubagentStart|SubagentStop)$/i],
  ['tool', /^(?:(?:Pre|Post)ToolUse|AfterTool)$/i],
];

/** `named` is the agent that the hook's command names. The one in Claude Code's settings names none, as others run it too. */
export function readEvent(input: Record<string, unknown>, named: string | undefined): AgentEvent {
  const name = firstText(input.hook_event_name, input.hookEventName);
  const event = name ?? inferCopilotEvent(input);
  const kind = KINDS.find(([, pattern]) => event && pattern.test(event))?.[0];
  return {
    kind,
    agent: named ?? inferAgent(input),
    name,
    session: firstText(input.conversation_id, input.session_id, input.sessionId) ?? '',
    subagent: /^Subagent/i.test(event ?? '') ? undefined : firstText(input.agent_id),
    cwd: firstText(input.cwd, [input.workspace_roots].flat()[0]),
    files:
      kind === 'tool' ? readFileUses(input.tool_input ?? input.toolArgs, input.tool_name === 'Delete') : [],
    isDone: !/^Pre/i.test(event ?? '') && !tableAt(input, 'tool_response').error,
  };
}

/** Only ever adds context: a permission decision would skip the user's prompt. */
export function answerFor({ agent, name }: AgentEvent, additionalContext: string): object {
  if (agent === 'cursor') return { additional_context: additionalContext };
  if (name === undefined || /^[a-z]/.test(name)) return { additionalContext };
  // Copilot in VS Code names its events as Claude Code does, and reads the same answer.
  return { hookSpecificOutput: { hookEventName: name, additionalContext } };
}

function inferAgent(input: Record<string, unknown>): AgentName {
  if ('cursor_version' in input || 'conversation_id' in input) return 'cursor';
  if (input.hook_event_name === 'AfterTool' || input.hook_event_name === 'PreCompress') return 'gemini';
  const isCopilot = 'sessionId' in input || ('timestamp' in input && !('permission_mode' in input));
  return isCopilot ? 'copilot' : 'claude';
}

/** https://docs.github.com/en/copilot/reference/hooks-reference#hook-event-input-payloads */
function inferCopilotEvent(input: Record<string, unknown>): string | undefined {
  if ('toolName' in input) return 'postToolUse';
  if ('trigger' in input) return 'preCompact';
  if ('agentName' in input) return 'subagentStop';
  return 'sessionId' in input || 'source' in input ? 'sessionStart' : undefined;
}

function firstText(...values: unknown[]): string | undefined {
  return values.find((value): value is string => typeof value === 'string' && value !== '');
}
