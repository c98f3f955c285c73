import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { operandOf } from '../cli/call.ts';
import { BLANK } from '../system/command.ts';
import { debugStack } from '../system/debug.ts';
import { errorMessage, explain } from '../system/errors.ts';
import { realPath } from '../system/read-files.ts';
import { type Flags, withRunContext, workingFolder } from '../system/run-context.ts';
import { render } from '../system/terminal/output.ts';
import { VERSION } from '../system/version.ts';
import { TOOLS, type Tool } from './tools.ts';

interface ToolCall {
  name: string;
  arguments: Flags;
}

/** Runs a tool. Each command that its message suggests, and that is a tool, is repeated as a call under `next`. */
export async function callTool(tool: Tool, input: Record<string, unknown>): Promise<CallToolResult> {
  const suggested = new Map<string, ToolCall>();
  const onSuggest = (text: string, name: string, args: readonly string[], flags: Flags) => {
    const call = toCall(name, args, flags);
    // A command that is to run in another work tree is beyond this server.
    if (call && realPath(workingFolder()) === realPath(process.cwd())) suggested.set(text, call);
  };
  const outcome = await withRunContext({ onSuggest }, () => tool.run(input)).catch(refusal);
  // Some commands are spelled in advance, for a message that is then not needed. Each that is shown ends its line.
  const lines = outcome.text.split('\n');
  const next = [...suggested]
    .filter(([text]) => lines.some((line) => line.endsWith(text)))
    .map(([, call]) => call);
  return {
    content: [{ type: 'text', text: render([outcome.text, ...callLines(next)].join('\n'), false) }],
    structuredContent: { ...outcome.data, ...(next.length > 0 && { next }) },
    ...('isError' in outcome && { isError: true }),
  };
}

async function refusal(error: unknown) {
  await debugStack(error);
  const { message, remedy = '' } = explain(error) ?? {
    message: `unexpected error: ${errorMessage(error)}`,
    remedy: `This is a bug in loghooks ${VERSION}. Set LOGHOOKS_DEBUG=1 for the server to see where.`,
  };
  const data = { version: 1, error: render(message, false), remedy: render(remedy, false) };
  return { isError: true, text: `${message}\n${remedy}`.trim(), data };
}

function toCall(command: string, args: readonly string[], flags: Flags): ToolCall | undefined {
  const tool = TOOLS.find((each) => each.command === command);
  if (!tool) return undefined;
  const operand = operandOf(tool.command);
  const given: Flags =
    operand && args.length > 0 ? { [operand.name]: operand.isList ? args : args.join(' ') } : {};
  for (const [name, value] of Object.entries(flags))
    if (value) given[name] = Array.isArray(value) && value.length === 1 ? value[0] : value;
  return { name: tool.name, arguments: given };
}

function callLines(calls: readonly ToolCall[]): string[] {
  if (calls.length === 0) return [];
  const lines = calls.map((call) => `  ${call.name} ${JSON.stringify(call.arguments)}`);
  const hasBlanks = calls.some((call) => Object.values(call.arguments).includes(BLANK));
  return [
    '',
    `The same commands as tool calls${hasBlanks ? `, with your own words for each ${BLANK}` : ''}:`,
    ...lines,
  ];
}
