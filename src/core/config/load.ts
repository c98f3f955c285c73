import * as v from 'valibot';
import { isObject } from '../../system/collections.ts';
import { decode } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { readBytes, readText } from '../../system/read-files.ts';
import { logDefinitions } from '../registry.ts';
import { parseData } from './data.ts';
import { findSharedConfig, type Layer } from './find.ts';
import { configSchema, type Settings } from './schema.ts';
import { dropUnknownKeys } from './unknown-keys.ts';
import { overlay, validate } from './validate.ts';

export const CONFIG_FILE = '.loghooksrc.json';
export const LOCAL_CONFIG_FILE = '.loghooksrc.local.json';

export interface Config extends Settings {
  primary: string;
  /** Whether the config names the logs, and does not leave them to the default. */
  namesLogs: boolean;
  /** By a format's name. Only that format knows their shape. */
  logSettings: Record<string, unknown>;
}

/** The local file over the shared one over the defaults. `fallback` is a file to use when there is no shared one. */
export function loadConfig(root: string, fallback?: string): Config {
  const shared = findSharedConfig(root) ?? readFallback(fallback);
  const localFile = readText(root, LOCAL_CONFIG_FILE);
  const found = [shared, localFile && { file: localFile, value: parseData(localFile) }].filter(
    (layer) => !!layer,
  );
  const schema = configSchema();
  const layers = dropUnknownKeys(schema, found);
  for (const layer of layers) validate(schema, layer.value, layer.file);
  const settings = v.parse(schema, layers.map((layer) => layer.value).reduce(overlay, {}));
  return {
    ...settings,
    namesLogs: layers.some(({ value }) => isObject(value) && 'logs' in value),
    logSettings: settings,
    primary: choosePrimary(settings, layers.at(-1)?.file.path ?? CONFIG_FILE),
  };
}

function readFallback(path: string | undefined): Layer | undefined {
  const bytes = path === undefined ? undefined : readBytes(path);
  if (!path || !bytes) return undefined;
  const file = decode(path, bytes);
  return { file, value: parseData(file) };
}

function choosePrimary({ logs, primary }: Settings, path: string): string {
  const isForWork = (log: string) =>
    logDefinitions().some(({ name, role }) => name === log && role === 'work');
  const chosen = primary ?? logs.find(isForWork) ?? logs[0];
  if (!chosen) throw new UserError(`${path}: "logs" is empty.`, 'Name at least one, such as ["devlog"].');
  if (logs.includes(chosen)) return chosen;
  throw new UserError(
    `${path}: "primary" is "${chosen}", which is not in "logs".`,
    `Add it to "logs", or set "primary" to one of: ${logs.join(', ')}.`,
  );
}
