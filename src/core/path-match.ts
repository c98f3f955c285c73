import { join } from 'node:path';
import { memoize } from '../system/collections.ts';
import { isWithin } from '../system/paths.ts';
import { exists } from '../system/read-files.ts';

/** A path to find records for. */
export interface Target {
  path: string;
  /** From a stack trace: it may have a foreign prefix, lack its own, or be the compiled file. */
  isLoose?: boolean;
  /** Typed, and no file: it may be any part of a path. */
  isFragment?: boolean;
  /** The names that it had before. */
  earlierNames?: string[];
  /** Scales the score: 1 for the top frame of a trace, less further down. */
  weight?: number;
}

export interface PathMatch {
  /** Up to 100, for the very path. */
  score: number;
  reason: string;
  /** The target that matches. */
  path: string;
}

/** A path as a record writes it. */
interface Listed {
  path: string;
  name: string;
  /** Split at each `...` or `*`. */
  parts: string[];
}

type Fit = [score: number, reason: string];
type Exists = (path: string) => boolean;

const SURE_SCORE = 40;

const ELISION = /\.{3}|…|\*+/;
// Names that many files of one project share, so that a name alone says nothing.
const GENERIC =
  /^(?:index|main|mod|lib|app|init|__init__|__main__|utils?|helpers?|types?|constants?|config|common|page|layout|route|routes|models?|views?|urls|tests?|styles?|readme|package|build|makefile|dockerfile|cargo)(?:\.|$)/i;

/** Returns the targets that a path in a record means, however it is written. Every reader matches paths here. */
export function pathMatcher(given: readonly Target[], exists: Exists): (written: string) => PathMatch[] {
  const targets = given.map((target) => {
    const path = target.path.normalize('NFC');
    return { ...target, path, name: nameOf(path, target.isLoose), original: target.path };
  });
  return memoize((written: string) => {
    const path = cleanPath(written);
    const listed = { path, name: nameOf(path), parts: isElided(path) ? path.split(ELISION) : [path] };
    const matches: PathMatch[] = [];
    for (const target of path === '' ? [] : targets) {
      const fit =
        fitDirectly(listed, target.path, exists) ??
        fitEarlierName(listed, target) ??
        fitByName(listed, target, exists);
      if (fit) matches.push({ score: fit[0] * (target.weight ?? 1), reason: fit[1], path: target.original });
    }
    return matches;
  });
}

/** A written path without `./`, a line number or a remark. */
export function cleanPath(written: string): string {
  if (/^\w[\w./-]{0,900}\w$/.test(written)) return written;
  const plain = written.slice(0, 1000).normalize('NFC').replaceAll('\\', '/');
  return plain.replace(/ \(.*\)$|(?::\d[\d:,-]*|#L\d[\dL-]*)$/, '').replace(/^\.?\/|\/$/g, '');
}

/** A remembering test for a path that a record names, which may be any text. */
export function existsIn(root: string): Exists {
  return memoize(
    (path: string) => !/\0|(?:^|\/)\.\.(?:\/|$)|[^/]{256}/.test(path) && exists(join(root, path)),
  );
}

export function isElided(listed: string): boolean {
  return ELISION.test(listed);
}

/** Whether a path fits one in which `...` or `*` stands for any run of characters. Linear, unlike a regex. */
function fitsElided({ parts }: Listed, path: string): boolean {
  if (parts.length < 2) return false;
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  const subject = first === '' ? `/${path}` : path;
  if (!subject.startsWith(first) || !subject.endsWith(last)) return false;
  // `a/.../b` also fits `a/b`, so the slash after an elision is left to the next part.
  let at = Math.max(0, first.length - 1);
  for (const part of parts.slice(1, -1)) {
    const found = subject.indexOf(part, at);
    if (found === -1) return false;
    at = found + Math.max(0, part.length - 1);
  }
  const saysTooLittle =
    parts.slice(0, -1).join('').replaceAll('/', '') === '' && GENERIC.test(last.replace(/^\//, ''));
  return at <= subject.length - last.length && !saysTooLittle;
}

function fitDirectly(listed: Listed, path: string, exists: Exists): Fit | undefined {
  if (listed.path === path) return [100, `names ${path}`];
  if (fitsElided(listed, path)) return [90, `${listed.path} matches ${path}`];
  if (isWithin(listed.path, path)) return [60, `names ${listed.path}, in ${path || '.'}/`];
  const stem = listed.parts.length > 1 ? listed.parts[0] : undefined;
  if (stem?.endsWith('/') && path.startsWith(stem) && !/\.\w+$/.test(path) && exists(path))
    return [30, `${listed.path} may be in ${path}/`];
  if (!isWithin(path, listed.path)) return undefined;
  return [Math.min(55, 35 + 5 * listed.path.split('/').length), `names the folder ${listed.path}/`];
}

function fitEarlierName(listed: Listed, { path, earlierNames }: Target): Fit | undefined {
  const fits = earlierNames?.some((name) => name === listed.path || fitsElided(listed, name));
  return fits ? [85, `names ${listed.path}, since renamed to ${path}`] : undefined;
}

function fitByName(listed: Listed, target: Target & { name: string }, exists: Exists): Fit | undefined {
  const { path, name, isLoose, isFragment } = target;
  if (name !== (isLoose ? nameOf(listed.name, true) : listed.name)) {
    const isPart = isFragment && path.length > 2 && !GENERIC.test(path) && listed.path.includes(path);
    return isPart ? [20, `${listed.path} contains ${path}`] : undefined;
  }
  const [ours, theirs] = [listed.path.split('/').reverse(), path.split('/').reverse()];
  const differsAt = ours.findIndex((part, index) => index > 0 && part !== theirs[index]);
  const shared = differsAt === -1 ? ours.length : differsAt;
  if (shared === 1 && GENERIC.test(name)) return undefined;
  // A record that names a file which is still there means that file, and no other of the same name.
  if (!isLoose && !isFragment && (listed.parts.length > 1 || exists(listed.path))) return undefined;
  if (shared === Math.min(ours.length, theirs.length) || isElided(ours[shared] ?? ''))
    return [70 + shared, `names ${listed.path}, which ends like ${path}`];
  return GENERIC.test(name) ? undefined : [25 + shared, `names ${listed.path}, a file of the same name`];
}

/** `asCompiled` gives a TypeScript file the name that a stack trace may show. */
function nameOf(path: string, asCompiled = false): string {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return asCompiled ? name.replace(/\.[cm]?[jt]sx?$/, '.js') : name;
}

/** Whether more is the same than a file's name or a distant folder. */
export function isSure({ score }: PathMatch): boolean {
  return score >= SURE_SCORE;
}
