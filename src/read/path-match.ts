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

export interface Fit {
  score: number;
  reason: string;
}

const ELISION = /\.{3}|…|\*+/;
// Names that many files of one project share, so that a name alone says nothing.
const GENERIC =
  /^(?:index|main|mod|lib|app|init|__init__|__main__|utils?|helpers?|types?|constants?|config|common|page|layout|route|routes|models?|views?|urls|tests?|styles?|readme|package|build|makefile|dockerfile|cargo)(?:\.|$)/i;

/** How well a path in a record fits a target. `exists` tells whether a path is in the work tree. */
export function fitPath(written: string, target: Target, exists: (path: string) => boolean): Fit | undefined {
  const listed = cleanPath(written);
  const path = target.path.normalize('NFC');
  if (listed === '') return undefined;
  const earlier = (target.earlierNames ?? []).find((name) => name === listed || fitsElided(listed, name));
  const fit =
    earlier && listed !== path
      ? { score: 85, reason: `names ${listed}, since renamed to ${path}` }
      : undefined;
  return fitDirectly(listed, path, exists) ?? fit ?? fitByName(listed, path, target, exists);
}

/** A written path without `./`, a line number or a remark. */
export function cleanPath(written: string): string {
  const plain = written.slice(0, 1000).normalize('NFC').replaceAll('\\', '/');
  return plain.replace(/ \(.*\)$|(?::\d[\d:,-]*|#L\d[\dL-]*)$/, '').replace(/^\.?\/|\/$/g, '');
}

export function isElided(listed: string): boolean {
  return ELISION.test(listed);
}

/** Whether a path fits one in which `...` or `*` stands for any run of characters. Linear, unlike a regex. */
export function fitsElided(listed: string, path: string): boolean {
  // `a/.../b` also fits `a/b`, so the slash after an elision is left to the next part.
  const parts = listed.split(ELISION);
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  const subject = first === '' ? `/${path}` : path;
  if (parts.length < 2 || !subject.startsWith(first) || !subject.endsWith(last)) return false;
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

function fitDirectly(listed: string, path: string, exists: (path: string) => boolean): Fit | undefined {
  if (listed === path) return { score: 100, reason: `names ${path}` };
  if (fitsElided(listed, path)) return { score: 90, reason: `${listed} fits ${path}` };
  if (path === '' || listed.startsWith(`${path}/`))
    return { score: 60, reason: `names ${listed}, in ${path || '.'}/` };
  const [stem = ''] = listed.split(ELISION);
  if (
    stem !== listed &&
    stem.endsWith('/') &&
    path.startsWith(stem) &&
    !/\.\w+$/.test(path) &&
    exists(path)
  ) {
    return { score: 30, reason: `${listed} may lie in ${path}/` };
  }
  if (!path.startsWith(`${listed}/`)) return undefined;
  return { score: Math.min(55, 35 + 5 * listed.split('/').length), reason: `names the folder ${listed}/` };
}

function fitByName(
  listed: string,
  path: string,
  target: Target,
  exists: (path: string) => boolean,
): Fit | undefined {
  const [ours, theirs] = [listed, path].map((each) =>
    (target.isLoose ? each.replace(/\.[cm]?[jt]sx?$/, '.js') : each).split('/').reverse(),
  );
  const name = ours?.[0] ?? '';
  if (!ours || !theirs || name !== theirs[0]) {
    const isPart = target.isFragment && path.length > 2 && !GENERIC.test(path) && listed.includes(path);
    return isPart ? { score: 20, reason: `${listed} contains ${path}` } : undefined;
  }
  const differsAt = ours.findIndex((part, index) => part !== theirs[index]);
  const shared = differsAt === -1 ? ours.length : differsAt;
  const isTelling = shared > 1 || !GENERIC.test(name);
  const isSuffix = shared === Math.min(ours.length, theirs.length) || isElided(ours[shared] ?? '');
  const isPartial = target.isLoose || target.isFragment;
  // A record that names a file which is still there means that file, and no namesake.
  if (!isTelling || (!isPartial && (isElided(listed) || exists(listed)))) return undefined;
  if (isSuffix) return { score: 70 + shared, reason: `names ${listed}, which ends like ${path}` };
  return GENERIC.test(name)
    ? undefined
    : { score: 25 + shared, reason: `names ${listed}, a file of the same name` };
}
