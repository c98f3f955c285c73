import { basename, join, resolve } from 'node:path';
// Pinned to 8.0.0. Every later version first runs a config of its own from the current folder, which is code from
// whatever branch is checked out, and no option stops that: https://github.com/cosmiconfig/cosmiconfig/issues/296
import { cosmiconfigSync } from 'cosmiconfig';
import { isObject } from '../../system/collections.ts';
import type { TextFile } from '../../system/encoding.ts';
import { exists, insideRoot, readText } from '../../system/read-files.ts';
import { parseData } from './data.ts';

export const CONFIG_FILES = ['.loghooksrc', '.loghooksrc.json', '.loghooksrc.yaml', '.loghooksrc.yml'];

export interface Layer {
  file: TextFile;
  value: unknown;
}

export function findSharedConfig(root: string): Layer | undefined {
  // cosmiconfig parses a package.json itself, whatever the loaders, and fails on one in mid-merge.
  const manifest = readLayer(root, 'package.json');
  if (manifest) return manifest;
  const load = (absolute: string) => readLayer(root, basename(absolute)) ?? null;
  const explorer = cosmiconfigSync('loghooks', {
    searchPlaces: CONFIG_FILES.filter((name) => exists(join(root, name)) && exists(insideRoot(root, name))),
    loaders: { '.json': load, '.yaml': load, '.yml': load, noExt: load },
    stopDir: resolve(root),
  });
  return explorer.search(root)?.config;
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
