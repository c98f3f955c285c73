import { setImmediate } from 'node:timers/promises';
import { errorMessage } from '../system/errors.ts';
import { onStopSignal } from '../system/signals.ts';
import { warn } from '../system/terminal/output.ts';
import { nearest, quoted } from '../system/text.ts';
import { VERSION } from '../system/version.ts';
import { callTool } from './call-tool.ts';
import { describeTool } from './schema.ts';
import {
  CallToolRequestSchema,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
  Server,
  StdioServerTransport,
} from './sdk.ts';
import { TOOLS } from './tools.ts';

const INSTRUCTIONS = `loghooks keeps this project's reasons and lessons in logs that are tied to its commits.
Before you edit a file, call context with its path. After you commit and before you push, call status, and give each commit \
that lacks a record one: dl_add for a fix, draft for other work, or skip where there is nothing to say.
Where a message names a loghooks command that is also a tool, call the tool: --some-flag is its argument "some-flag".`;

/** Serves until the client closes standard input, or a signal comes. It never leaves in the middle of a write. */
export async function serve(): Promise<void> {
  const server = new Server(
    { name: 'loghooks', version: VERSION },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  const running = new Set<Promise<unknown>>();
  let lastWrite: Promise<unknown> = Promise.resolve();
  const track = <T>(work: Promise<T>): Promise<T> => {
    const ended: Promise<unknown> = work.catch(() => undefined).finally(() => running.delete(ended));
    running.add(ended);
    return work;
  };

  server.setRequestHandler(ListToolsRequestSchema, async () => ({
    tools: await track(Promise.all(TOOLS.map(describeTool))),
  }));
  server.setRequestHandler(CallToolRequestSchema, ({ params }, { signal }) => {
    const tool = findTool(params.name);
    // A call sees the writes that were asked for before it. One that is cancelled while it waits never starts.
    const result = lastWrite.then(() => {
      signal.throwIfAborted();
      return callTool(tool, params.arguments ?? {});
    });
    if (tool.writes) lastWrite = result.catch(() => undefined);
    return track(result);
  });
  server.onerror = (error) => warn(`loghooks mcp: ${errorMessage(error)}`);

  // Closing the server cancels the calls that wait.
  const stop = () => void server.close();
  const closed = new Promise<void>((resolve) => {
    server.onclose = resolve;
  });
  onStopSignal(stop);
  process.stdout.on('error', stop);
  process.stdin.once('error', stop).once('end', async () => {
    // The SDK starts a handler, and sends its result, a few promises later.
    await setImmediate();
    await Promise.all(running);
    await setImmediate();
    process.stdout.write('', stop);
  });
  await server.connect(new StdioServerTransport());
  await closed;
  await lastWrite;
}

function findTool(name: string) {
  const tool = TOOLS.find((each) => each.name === name);
  if (tool) return tool;
  const names = TOOLS.map((each) => each.name);
  throw new McpError(
    ErrorCode.InvalidParams,
    `There is no tool ${quoted(name)}. The nearest is "${nearest(name, names)}".`,
  );
}
