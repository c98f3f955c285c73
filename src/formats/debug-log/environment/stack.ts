import { posix } from 'node:path';
import { unique } from '../../../system/collections.ts';
import { readText } from '../../../system/read-files.ts';
import type { Component } from './component.ts';
import { ECOSYSTEMS } from './ecosystems.ts';

/** What the project uses around some files: for each kind of manifest, the nearest one above them. */
export function readStack(root: string, files: readonly string[]): Component[] {
  const folders = unique([...files.slice(0, 20).flatMap(foldersAbove), '.']);
  const found = ECOSYSTEMS.flatMap((ecosystem) => {
    const paths = folders.flatMap((folder) => ecosystem.manifests.map((name) => posix.join(folder, name)));
    const components = paths.flatMap((path) => {
      const manifest = readIfAble(root, path);
      const read = (name: string) =>
        readIfAble(root, posix.join(posix.dirname(path), name)) ?? readIfAble(root, name);
      return manifest === undefined ? [] : ecosystem.components(manifest, read);
    });
    return components.length > 0
      ? [{ components, isTouched: files.some((file) => ecosystem.sources.test(file)) }]
      : [];
  });
  const relevant = found.some(({ isTouched }) => isTouched)
    ? found.filter(({ isTouched }) => isTouched)
    : found;
  const all = relevant.flatMap(({ components }) => components);
  return all.filter((each, index) => all.findIndex(({ name }) => name === each.name) === index);
}

/** Where an entry's Environment names another major version than the project uses, in words. */
export function findDrift(environment: string, stack: readonly Component[]): string | undefined {
  const named = [
    ...environment
      .slice(0, 2000)
      .matchAll(/([A-Za-z@][\w@./-]{0,60}(?: [A-Za-z]{1,20})?)[ @]v?(\d+)(?:\.\d+)*/g),
  ];
  const drifts = named.flatMap(([, words = '', major]) => {
    // "on React 18" names React, but "React Native 0.74" does not.
    const used = stack.find(({ name }) =>
      [words, words.split(' ').at(-1) ?? ''].map(simplify).includes(simplify(name)),
    );
    const [then, now] = [Number(major), Number.parseInt(used?.version ?? '', 10)];
    return used && (used.isFloor ? then < now : then !== now)
      ? [
          `written for ${used.name} ${then}; the project uses ${used.version}${used.isFloor ? ' or later' : ''}`,
        ]
      : [];
  });
  return drifts.join('; ') || undefined;
}

/** A file that cannot be read only means a poorer suggestion. */
export function readIfAble(root: string, path: string): string | undefined {
  try {
    return readText(root, path)?.text;
  } catch {
    return undefined;
  }
}

/** "Next.js" and "next" are one name, as are "Angular" and "@angular/core". */
function simplify(name: string): string {
  return name
    .toLowerCase()
    .replace(/\.?js$|\/(?:core|test)$/, '')
    .replace(/[^a-z0-9]/g, '');
}

function foldersAbove(file: string): string[] {
  const folder = posix.dirname(file);
  return folder === '.' || folder === '/' || folder.startsWith('..') ? [] : [folder, ...foldersAbove(folder)];
}
