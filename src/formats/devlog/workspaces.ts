import { join } from 'node:path';
import { readManifest } from '../../core/config/data.ts';
import { isObject } from '../../system/collections.ts';
import { nameMatcher } from '../../system/paths.ts';
import { listFolder } from '../../system/read-files.ts';

const MAX_DEPTH = 4;

/** The names of the npm, Yarn or pnpm workspace's packages, with and without their `@scope/`. */
export function workspacePackageNames(root: string): string[] {
  const { workspaces } = readManifest(root, 'package.json');
  const lists = [
    isObject(workspaces) ? workspaces.packages : workspaces,
    readManifest(root, 'pnpm-workspace.yaml').packages,
  ];
  const globs = lists
    .filter(Array.isArray)
    .flat()
    .filter((glob): glob is string => typeof glob === 'string' && glob !== '')
    .map((glob) => glob.replace(/^\.\/|\/$/g, ''));
  const depths = globs.map((glob) => (glob.includes('**') ? MAX_DEPTH : glob.split('/').length));
  const names: string[] = [];
  for (const folder of foldersBelow(root, '', Math.max(0, ...depths)).filter(nameMatcher(globs))) {
    const { name } = readManifest(root, `${folder}/package.json`);
    if (typeof name === 'string') names.push(name, name.replace(/^@[^/]+\//, ''));
  }
  return names;
}

function foldersBelow(root: string, folder: string, depth: number): string[] {
  if (depth === 0) return [];
  return listFolder(join(root, folder))
    .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
    .map((entry) => (folder ? `${folder}/${entry.name}` : entry.name))
    .flatMap((child) => [child, ...foldersBelow(root, child, depth - 1)]);
}
