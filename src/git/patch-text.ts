// Parses the patches that git prints with `-p -U0`.

import { chunk, must } from '../system/collections.ts';

/** Lines that replace others. A start is the number of the first line, or for an empty side, of the line after it. */
export interface Hunk {
  oldStart: number;
  newStart: number;
  removed: string[];
  added: string[];
}

export interface FileHunks {
  /** The `diff --git` line, which is the same for one path in every commit. */
  header: string;
  /** Undefined for a file that is added. */
  from: string | undefined;
  /** Undefined for a file that is deleted. */
  to: string | undefined;
  hunks: Hunk[];
}

/** The output of `diff-tree --stdin`, as each commit's SHA and patch. */
export function splitByCommit(output: string): [sha: string, patch: string][] {
  const parts = `\n${output}`.split(/\n([0-9a-f]{40,64})(?=\n)/).slice(1);
  return chunk(parts, 2).map(([sha, patch]) => [must(sha), must(patch)]);
}

/** https://git-scm.com/docs/diff-format#generate_patch_text_with_p */
export function parsePatch(patch: string): FileHunks[] {
  const files: FileHunks[] = [];
  for (const line of patch.split('\n')) {
    if (line.startsWith('diff --git '))
      files.push({ header: line, from: undefined, to: undefined, hunks: [] });
    const file = files.at(-1);
    if (!file) continue;
    const hunk = file.hunks.at(-1);
    if (line.startsWith('@@ ')) file.hunks.push(parseHunkHeader(line));
    else if (hunk) {
      if (line.startsWith('+')) hunk.added.push(line.slice(1));
      if (line.startsWith('-')) hunk.removed.push(line.slice(1));
    } else if (line.startsWith('rename from ')) file.from = unquote(line.slice(12));
    else if (line.startsWith('rename to ')) file.to = unquote(line.slice(10));
    else if (/^--- "?a\//.test(line)) file.from = unquote(line.slice(4)).slice(2);
    else if (/^\+\+\+ "?b\//.test(line)) file.to = unquote(line.slice(4)).slice(2);
  }
  return files;
}

function parseHunkHeader(line: string): Hunk {
  const [, oldStart, oldCount, newStart, newCount] = /^@@ -(\d+)(,\d+)? \+(\d+)(,\d+)?/.exec(line) ?? [];
  return {
    oldStart: Number(oldStart) + (oldCount === ',0' ? 1 : 0),
    newStart: Number(newStart) + (newCount === ',0' ? 1 : 0),
    removed: [],
    added: [],
  };
}

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Git puts a tab after a name that has a space, and quotes an unusual name as C does. */
function unquote(written: string): string {
  const name = written.replace(/\t$/, '');
  if (!name.startsWith('"')) return name;
  return name
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
}
