import { type as osType } from 'node:os';
import { slugify } from '../base/text.ts';
import type { Commit } from '../git/commits.ts';

export function suggestEnvironment(_root: string, _files: readonly string[]): string {
  return osType();
}

export function suggestTags(
  _root: string,
  _files: readonly string[],
  scopes: string[],
  _commits: readonly Commit[],
): string[] {
  return ['cross-cutting', slugify(scopes[0] ?? '') || 'Logic'];
}
