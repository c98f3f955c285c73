import { isDeepStrictEqual } from 'node:util';
import { parse as parseToml } from 'smol-toml';
import type { Step } from '../../core/setup.ts';
import { tableAt } from '../../system/collections.ts';
import { editBytes } from '../../system/encoding.ts';
import { attempt, UserError } from '../../system/errors.ts';
import { insideRoot, readBytes, readText } from '../../system/read-files.ts';
import { fileStep, trackedFileRemoval, trackedLabel } from '../steps.ts';
import { callsRunner, MCP_SERVER } from './commands.ts';
import { MCP_CHANGE } from './settings.ts';

// The table has no marker comments: a program that adds its own table to the file may put it between them.
const TABLE = `[mcp_servers.loghooks]
command = "${MCP_SERVER.command}"
args = [${MCP_SERVER.args.map((arg) => JSON.stringify(arg)).join(', ')}]
`;
const OUR_HEADER = /^\s*\[\s*mcp_servers\.(?:loghooks|"loghooks")\s*[.\]]/;

/** Appends our server's table, and so leaves the user's text and comments as they are. */
export function planTomlServer(root: string, path: string): Step[] {
  const text = readText(root, path)?.text ?? '';
  if ('loghooks' in tableAt(parse(path, text), 'mcp_servers')) return [];
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  const edited = text + (text && eol) + TABLE.replaceAll('\n', eol);
  if (!attempt(() => parseToml(edited)))
    throw new UserError(
      `${path}: "mcp_servers" is written so that no table can be added to it.`,
      'Nothing was changed. Give each server a [mcp_servers.<name>] table, then try again.',
    );
  return writeStep(root, path, edited, MCP_CHANGE);
}

export function planTomlServerRemoval(root: string, path: string): Step[] {
  const text = readText(root, path)?.text ?? '';
  const config = parse(path, text);
  if (!callsRunner(tableAt(config, 'mcp_servers').loghooks)) return [];
  const edited = withoutOurTables(text);
  const left = attempt(() => parseToml(edited));
  if (
    !left ||
    callsRunner(tableAt(left, 'mcp_servers').loghooks) ||
    !isDeepStrictEqual(usersPart(left), usersPart(config))
  )
    throw new UserError(
      `${path}: the "loghooks" server is written so that it cannot be taken out by itself.`,
      'Nothing was changed. Remove it from that file, then try again.',
    );
  return edited === '' ? [trackedFileRemoval(root, path)] : writeStep(root, path, edited, 'our part removed');
}

/** Comments on lines of their own are the user's, and stay. */
function withoutOurTables(text: string): string {
  const isLast = text.replaceAll('\r\n', '\n').endsWith(TABLE);
  let [kept, isOurs] = ['', false];
  for (const line of text.split(/(?<=\n)/)) {
    if (/^\s*\[/.test(line)) isOurs = OUR_HEADER.test(line);
    // The line break that was added before the table goes with it.
    if (OUR_HEADER.test(line) && (isLast || /\n\r?\n$/.test(kept))) kept = kept.replace(/\r?\n$/, '');
    if (!isOurs || /^\s*(?:#|$)/.test(line)) kept += line;
  }
  return kept;
}

function usersPart(config: Record<string, unknown>): object {
  return { ...config, mcp_servers: { ...tableAt(config, 'mcp_servers'), loghooks: undefined } };
}

function parse(path: string, text: string): Record<string, unknown> {
  try {
    return parseToml(text);
  } catch (error) {
    const line = error instanceof Error && 'line' in error ? error.line : 1;
    throw new UserError(
      `${path}:${line}: not valid TOML.`,
      'Nothing was changed. Correct it, then try again.',
    );
  }
}

function writeStep(root: string, path: string, text: string, change: string): Step[] {
  const absolute = insideRoot(root, path);
  return fileStep(
    absolute,
    editBytes(path, readBytes(absolute), () => text),
    trackedLabel(path, change),
  );
}
