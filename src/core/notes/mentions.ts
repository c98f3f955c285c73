import { posix } from 'node:path';
import { unique } from '../../system/collections.ts';
import { findShas } from '../links/citations.ts';
import type { Line } from '../markdown/lines.ts';
import { cleanPath } from '../path-match.ts';
import type { Citation } from '../record.ts';

const SEPARATORS = /[\s`"'“”‘’(),;<>|=、。，：；（）「」]+|\*\*|(?<![/\w])\[|\](?![/\]]|\.?\w)/;
const FILE = /^[\p{L}\p{N}_@$+.[\]/-]*[\p{L}\p{N}_\]]\.[a-z][a-z\d]{0,9}$/u;
const PLAIN_FILE = /(?:^|\/)(?:(?:Docker|Make|Gem|Jenkins|Proc|Rake)file|\.[a-z][\w.-]+)$/;
const FOLDER = /^[\w@.-]+(?:\/[\w@.-]+)+\/?$/;
const NO_FILE =
  /^(?:e\.g|i\.e|[ap]\.m|(?:Node|Next|Nuxt|Vue|React|Three|Express)\.js|www\..*|[^/]*\.(?:com|org|net|io))$/;
const PACKAGE = /^(?:.+\/)?(?:packages|apps|services|crates|libs|modules|plugins)\/(?:@[^/]+\/)?[^/]+\//;

/** The files and folders that a text names, as paths from the root where the place of the notes tells that. */
export function filesNamedIn(text: string, notesPath: string): string[] {
  const paths: string[] = [];
  for (const word of new Set(text.replace(/\b[a-z]{2,9}:\/\/[^\s)>]*/g, ' ').split(SEPARATORS))) {
    if (word.length > 300 || !/[./]|file\b/.test(word)) continue;
    const bare = word.replace(/^\*|[*.:!?]+$/g, '').replace(/::.*|#.*/, '');
    const path = cleanPath(bare);
    // Prose has slashes too, as in "and/or", so a folder must end in one or be written as code.
    const isFolder = FOLDER.test(path) && (bare.endsWith('/') || text.includes(`\`${bare}\``));
    if (isFolder || PLAIN_FILE.test(path) || (FILE.test(path) && !NO_FILE.test(path)))
      paths.push(fromRepositoryRoot(path, notesPath));
  }
  return unique(paths);
}

/** The SHAs in the prose of some lines. Those in pasted output say nothing about the notes' own work. */
export function commitsNamedIn(lines: readonly Line[]): Citation[] {
  return lines
    .filter((line) => !line.fenced && /[0-9a-f]{7}/.test(line.text))
    .flatMap((line) => findShas(line, 0, line.text.length, {}).filter((found) => isCommit(found, line)));
}

function isCommit({ sha, start, end }: Citation, line: Line): boolean {
  const before = line.text.slice(Math.max(0, start - line.start - 16), start - line.start);
  if (/\b(?:commits?|sha|revision)\W{1,6}$/i.test(before)) return true;
  // It may be part of a colour, a UUID, a path or a file's name.
  if (/[#/.=-]$/.test(before) || /^[-/.]\w/.test(line.text.slice(end - line.start, end - line.start + 2)))
    return false;
  const isCode = end - start > sha.length;
  // One short SHA in 27 has no letter. A number that counts something is round, or has its noun after it.
  const endsClause = /^(?:[.,;:)]?(?:\s*$)|[.,;:)]\s|\))/.test(
    line.text.slice(end - line.start, end - line.start + 2),
  );
  if (
    /^\d{7}$/.test(sha) &&
    !sha.endsWith('000') &&
    endsClause &&
    /(?:\(|\b(?:in|by|see|since|until) )$/i.test(before)
  )
    return true;
  return isCode || (/\d/.test(sha) && /[a-f]/.test(sha));
}

function fromRepositoryRoot(path: string, notesPath: string): string {
  if (path.startsWith('../')) return posix.join(posix.dirname(notesPath), path);
  // A package's notes mean its own src/index.js, and not that of every other package.
  const home = PACKAGE.exec(notesPath)?.[0];
  const isLocal = home && path.includes('/') && path.split('/')[0] !== home.split('/')[0];
  return isLocal && !/^(?:packages|apps|services|crates|libs)\//.test(path) ? home + path : path;
}
