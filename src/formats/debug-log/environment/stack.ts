import { posix } from 'node:path';
import { cleanPath } from '../../../core/path-match.ts';
import type { LogRecord } from '../../../core/record.ts';
import { isDefined, memoize, must, unique, uniqueBy } from '../../../system/collections.ts';
import { attempt } from '../../../system/errors.ts';
import { insideRoot, listFolder, readText } from '../../../system/read-files.ts';
import { fieldOf } from '../parse.ts';
import { entryOf } from '../parts.ts';
import type { Component } from './ecosystems.ts';
import { ECOSYSTEMS } from './ecosystems.ts';

const NAME_AND_VERSION = /([A-Za-z@][\w@./-]{0,60}(?: [A-Za-z]{1,20})?)[ @]v?(\d+)(?:\.\d+)*/g;

/** What the project uses around some files. Where manifests disagree, the one nearest to the files wins. */
export function readStack(root: string, files: readonly string[]): Component[] {
  return stackReader(root)(files);
}

/** The same for many sets of files. It reads each folder once. */
function stackReader(root: string): (files: readonly string[]) => Component[] {
  const inFolder = memoize((folder: string) => {
    const names = new Set(attempt(() => listFolder(insideRoot(root, folder)).map(({ name }) => name)));
    const read = (name: string) => readIfAble(root, posix.join(folder, name)) ?? readIfAble(root, name);
    return ECOSYSTEMS.map(({ manifests, components }) =>
      manifests
        .filter((name) => names.has(must(name.split('/')[0])))
        .map((name) => readIfAble(root, posix.join(folder, name)))
        .filter(isDefined)
        .flatMap((text) => components(text, read))
        .filter(isDefined),
    );
  });
  return (files) => {
    const folders = unique([...files.slice(0, 20).flatMap(foldersAbove), '.']);
    const all: Component[] = [];
    const forTheseFiles: Component[] = [];
    for (const [index, { sources }] of ECOSYSTEMS.entries()) {
      const found = folders.flatMap((folder) => must(inFolder(folder)[index]));
      all.push(...found);
      if (files.some((file) => sources.test(file))) forTheseFiles.push(...found);
    }
    return uniqueBy(forTheseFiles.length > 0 ? forTheseFiles : all, ({ name }) => name);
  };
}

/** Returns `findDrift` for a record and the project as it is now. */
export function versionChecker(root: string): (record: LogRecord) => string | undefined {
  const stackFor = stackReader(root);
  return (record) => {
    const stack = stackFor(record.files.map(cleanPath));
    const entry = stack.length > 0 && entryOf(record);
    return entry ? findDrift(fieldOf(entry, 'Environment'), stack) : undefined;
  };
}

/** Where an entry's Environment names another major version than the project uses, in words. */
export function findDrift(environment: string, stack: readonly Component[]): string | undefined {
  const drifts: string[] = [];
  for (const [, words = '', major] of environment.slice(0, 2000).matchAll(NAME_AND_VERSION)) {
    // "on React 18" names React, but "React Native 0.74" does not.
    const names = [words, must(words.split(' ').at(-1))].map(simplify);
    const used = stack.find(({ name }) => names.includes(simplify(name)));
    if (!used) continue;
    const [then, now] = [Number(major), Number.parseInt(used.version, 10)];
    if (then === now || (used.isFloor && then > now)) continue;
    const version = used.isFloor ? `${used.version} or later` : used.version;
    drifts.push(`written for ${used.name} ${then}; the project uses ${version}`);
  }
  return drifts.join('; ') || undefined;
}

/** A file that cannot be read only means a poorer suggestion. */
export function readIfAble(root: string, path: string): string | undefined {
  return attempt(() => readText(root, path)?.text);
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
  if (folder === '.' || folder === '/' || folder.startsWith('..')) return [];
  return [folder, ...foldersAbove(folder)];
}
