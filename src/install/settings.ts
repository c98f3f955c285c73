import { isDeepStrictEqual } from 'node:util';
import { isMap, isNode, isScalar } from 'yaml';
import { parseData } from '../core/config/data.ts';
import { findSharedConfig } from '../core/config/find.ts';
import { overlay } from '../core/config/validate.ts';
import { replaceSpan } from '../core/markdown/edit.ts';
import { allDefinitions } from '../core/registry.ts';
import type { Step } from '../core/setup.ts';
import { isObject, tableAt } from '../system/collections.ts';
import { decode, editBytes } from '../system/encoding.ts';
import { attempt, UserError } from '../system/errors.ts';
import { insideRoot, readBytes } from '../system/read-files.ts';
import { writeFile } from '../system/write-files.ts';
import { parseYaml } from '../system/yaml.ts';
import { editJson } from './json-steps.ts';
import { trackedLabel } from './steps.ts';

/** A setting of one log that the flag `--<key>` of `install` turns on. */
export interface Switch {
  log: string;
  key: string;
  help: string;
}

export function allSwitches(): Switch[] {
  return allDefinitions().flatMap(({ name, installFlags = {} }) =>
    Object.entries(installFlags).map(([key, help]) => ({ log: name, key, help })),
  );
}

export function describeSwitch({ log, key }: Switch): string {
  return `${log}.${key} turned on`;
}

/** Settings with these switches on. */
export function withSwitches(settings: unknown, switches: readonly Switch[]): unknown {
  return switches.map(({ log, key }) => ({ [log]: { [key]: true } })).reduce(overlay, settings);
}

/** Turns switches on in the config that the project has. */
export function planSwitches(root: string, switches: readonly Switch[]): Step[] {
  const shared = switches.length > 0 ? findSharedConfig(root) : undefined;
  const off = switches.filter(({ log, key }) => tableAt(shared?.value, log)[key] !== true);
  if (!shared || off.length === 0) return [];
  const { path } = shared.file;
  const absolute = insideRoot(root, path);
  const edited = () => turnOn(path, readBytes(absolute, path) ?? Buffer.alloc(0), off);
  // A file that cannot be edited is refused before anything is written. The step reads it again, since an earlier one may change package.json.
  edited();
  const change = off.map(describeSwitch).join('; ');
  return [{ ...trackedLabel(path, change), apply: () => writeFile(absolute, edited(), { label: path }) }];
}

/** A config file with these switches on. Its other settings, its comments and its encoding stay. */
export function turnOn(path: string, bytes: Buffer, switches: readonly Switch[]): Buffer {
  const file = decode(path, bytes);
  const top = path === 'package.json' ? ['loghooks'] : [];
  const keyPaths = switches.map(({ log, key }) => [...top, log, key]);
  const isJson = path.endsWith('.json') || isObject(attempt(() => JSON.parse(file.text)));
  if (isJson) return editJson(path, bytes, () => keyPaths.map((keys) => [keys, true]));
  const after = editBytes(path, bytes, (text = '') => keyPaths.reduce(turnOnInYaml, text));
  const result = attempt(() => parseData(decode(path, after)));
  if (isDeepStrictEqual(result, withSwitches(parseData(file), switches))) return after;
  const names = keyPaths.map((keys) => keys.join('.')).join(' and ');
  throw new UserError(
    `${path} cannot be edited safely.`,
    `Nothing was changed. Set ${names} to true in it yourself.`,
  );
}

/** Edits the text, since the library would lay the whole file out anew. The caller checks the result. */
function turnOnInYaml(text: string, keys: string[]): string {
  const parsed = parseYaml(text, 'core');
  if ('error' in parsed) return text;
  const nodeAt = (depth: number) => parsed.document.getIn(keys.slice(0, depth), true);
  let depth = keys.length;
  while (depth > 0 && nodeAt(depth) === undefined) depth--;
  const [node, missing] = [nodeAt(depth), keys.slice(depth)];
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  if (isScalar(node) && missing.length === 0) return replaceSpan(text, start, end, 'true');
  if (isMap(node) && node.flow) {
    const pair = `${missing.join(': { ')}: true${' }'.repeat(missing.length - 1)}`;
    return replaceSpan(text, start + 1, start + 1, node.items.length > 0 ? ` ${pair},` : pair);
  }
  const column = isMap(node) ? start - text.slice(0, start).lastIndexOf('\n') - 1 : 0;
  const lines = missing.map((key, level) => `\n${' '.repeat(column + level * 2)}${key}:`);
  const last = text.slice(0, isMap(node) ? end : undefined).trimEnd().length;
  const lineEnd = last + text.slice(last).search(/[\r\n]|$/);
  return replaceSpan(text, lineEnd, lineEnd, `${lines.join('')} true`);
}
