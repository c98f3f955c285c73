import { basename, join } from 'node:path';
// The package's entry point first loads `.config/config.js` from the current folder, which would run
// code from whatever branch is checked out. The explorer on its own reads only what it is told to.
import { ExplorerSync } from 'cosmiconfig/dist/ExplorerSync.js';
import * as v from 'valibot';
import { isObject } from '../../system/collections.ts';
import { decode, type TextFile } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { exists, insideRoot, readBytes, readText } from '../../system/read-files.ts';
import { logDefinitions } from '../registry.ts';
import { parseData } from './data.ts';
import { configSchema, type Settings } from './schema.ts';
import { overlay, validate } from './validate.ts';

export const CONFIG_FILE = '.loghooksrc.json';
const LOCAL_CONFIG_FILE = '.loghooksrc.local.json';
export const CONFIG_FILES = ['.loghooksrc', CONFIG_FILE, '.loghooksrc.yaml', '.loghooksrc.yml'];

export interface Config extends Settings {
  primary: string;
  /** Whether the config names the logs, and does not leave them to the default. */
  namesLogs: boolean;
  /** By a format's name. Only that format knows their shape. */
  logSettings: Record<string, unknown>;
}

export interface Layer {
  file: TextFile;
  value: unknown;
}

/** The local file over the shared one over the defaults. `fallback` is a file to use when there is no shared one. */
export function loadConfig(root: string, fallback?: string): Config {
  const shared = findSharedConfig(root) ?? readFallback(fallback);
  const localFile = readText(root, LOCAL_CONFIG_FILE);
  const layers = [shared, localFile && { file: localFile, value: parseData(localFile) }].filter(
    (layer) => !!layer,
  );
  const schema = configSchema();
  for (const layer of layers) validate(schema, layer.value, layer.file);
  const settings = v.parse(schema, layers.map((layer) => layer.value).reduce(overlay, {}));
  return {
    ...settings,
    namesLogs: layers.some(({ value }) => isObject(value) && 'logs' in value),
    logSettings: settings,
    primary: choosePrimary(settings, layers.at(-1)?.file.path ?? CONFIG_FILE),
  };
}

export function findSharedConfig(root: string): Layer | undefined {
  // The result is wrapped, so that cosmiconfig never acts on an `$import` key.
  const load = (absolute: string) => {
    const layer = readLayer(root, basename(absolute));
    return basename(absolute) === 'package.json' ? { loghooks: layer } : (layer ?? null);
  };
  const explorer = new ExplorerSync({
    moduleName: 'loghooks',
    searchPlaces: ['package.json', ...CONFIG_FILES].filter(
      (name) => exists(join(root, name)) && exists(insideRoot(root, name)),
    ),
    loaders: { '.json': load, '.yaml': load, '.yml': load, noExt: load },
    searchStrategy: 'none',
    ignoreEmptySearchPlaces: true,
    cache: false,
    transform: (result) => result,
    metaConfigFilePath: null,
    mergeImportArrays: false,
    mergeSearchPlaces: false,
  });
  return explorer.search(root)?.config as Layer | undefined;
}

function readLayer(root: string, name: string): Layer | undefined {
  const file = readText(root, name);
  if (!file) return undefined;
  if (name !== 'package.json') return { file, value: parseData(file) };
  // A package.json in mid-merge is no concern of ours unless our settings are in it.
  if (!/"loghooks"\s*:\s*[^"\s]/.test(file.text)) return undefined;
  const manifest = parseData(file);
  return isObject(manifest) && manifest.loghooks !== undefined
    ? { file, value: manifest.loghooks }
    : undefined;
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
