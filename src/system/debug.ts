import { existsSync, readFileSync } from 'node:fs';
import { withRunContext } from './run-context.ts';
import { style, warn } from './terminal/output.ts';

export function isDebugging(): boolean {
  return Boolean(process.env.LOGHOOKS_DEBUG) && process.env.LOGHOOKS_DEBUG !== '0';
}

/** Prints a line on stderr under LOGHOOKS_DEBUG=1. */
export function debug(line: string): void {
  // In an empty context, so that the line is not captured as a part of an API call's result.
  if (isDebugging()) withRunContext({}, () => warn(style.dim(`loghooks debug: ${line}`)));
}

/** Prints where an error was thrown, with each place in the bundle given as its source file and line. */
export async function debugStack(error: unknown): Promise<void> {
  if (!isDebugging() || !(error instanceof Error)) return;
  // Node's own --enable-source-maps does not reach code that the launcher compiles.
  const { SourceMap } = await import('node:module');
  const maps = new Map<string, InstanceType<typeof SourceMap>>();
  for (const frame of error.stack?.replace(error.message, '').match(/(?<=^ {4})at .*/gm) ?? []) {
    const [, file, line, column] = /^at (?:async )?(?:[^(/\\]* \()?(.+):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const path = `${file}.map`;
    if (!maps.has(path) && existsSync(path))
      maps.set(path, new SourceMap(JSON.parse(readFileSync(path, 'utf8'))));
    const entry = maps.get(path)?.findEntry(Number(line) - 1, Number(column) - 1);
    const isMapped = entry && 'originalSource' in entry;
    debug(isMapped ? `at ${entry.originalSource.replace('../', '')}:${entry.originalLine + 1}` : frame);
  }
}
