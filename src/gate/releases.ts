import { posix } from 'node:path';
import { isOwnPath } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { blobsOf, type Change, type Commit } from '../git/commits.ts';
import { readBlobs } from '../git/objects.ts';
import { isObject, must, unique } from '../system/collections.ts';

/** The lockfiles that a release may rewrite. A change to any other is no part of a release. */
const RELEASE_LOCKFILE =
  /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|bun\.lockb?|(?:yarn|Cargo|poetry|uv|pdm|composer|Gemfile)\.lock|\.changeset\/pre\.json)$/;
const CHANGELOG =
  /(?:^|\/)(?:change-?log|changes|history|news|releases|release[-_]notes)(?:\.(?:md|markdown|rst|txt|adoc))?$/i;
const CHANGESET = /(?:^|\/)\.changeset\/.+\.md$/;
/** The files in which a project states its own version. */
const MANIFEST =
  /^(?:(?:package|lerna|composer|manifest|jsr|deno|\.?cz|\.release-please-manifest)\.json|(?:Cargo|pyproject|\.?cz)\.toml|(?:\.?cz|Chart|pubspec)\.yaml|setup\.(?:py|cfg)|gradle\.properties|mix\.exs|_*version_*(?:\.\w+)?)$/i;
/** Includes the suffixes of SemVer and of PEP 440, as in `1.2.0-rc.1` and `1.2.0a1`. */
const VERSION = /(\d+(?:\.\d+)+(?:[-+][\w.+-]*\w|\.?(?:a|b|rc|dev|post)\d+)*)/;
/** https://github.com/googleapis/release-please/blob/main/docs/customizing.md */
const MARKER = /x-release-please-(?:version|major|minor|patch|date)/;

/** A file that a commit changes. A side on which it does not exist is undefined. */
export interface FileChange {
  path: string;
  before: string | undefined;
  after: string | undefined;
}

/** One version number that has become another. */
interface Bump {
  from: string;
  to: string;
  /** Whether this is where a package states its own version. */
  isOwn: boolean;
  /** The package whose version it is, where the file tells. */
  name?: string | undefined;
}

/** The commits whose diff is a release. Their files are read only if the paths or the subject suggest one. */
export async function findReleases(project: Project, commits: readonly Commit[]): Promise<Set<Commit>> {
  const changesOf = ({ changes }: Commit) => changes.filter(({ path }) => !isOwnPath(project, path));
  const candidates = commits.filter((commit) => couldBeRelease(commit.subject, changesOf(commit)));
  const toRead = candidates.flatMap(changesOf).filter(({ path }) => !RELEASE_LOCKFILE.test(path));
  const blobs = await readBlobs(project, toRead.flatMap(blobsOf));
  const text = (id: string | undefined) => id && blobs.get(id)?.bytes.toString('latin1');
  const read = ({ path, blob, parentBlobs }: Change) => ({
    path,
    before: text(parentBlobs[0]),
    after: text(blob),
  });
  return new Set(candidates.filter((commit) => isRelease(changesOf(commit).map(read))));
}

function couldBeRelease(subject: string, changes: readonly Change[]): boolean {
  const isSuggested = /\d\.\d|version|release|publish|bump/i.test(subject);
  return changes.every(
    ({ path, blob, parentBlobs }) =>
      isReleaseOutput(path, !blob) ||
      (blob && parentBlobs.length > 0 && (isSuggested || MANIFEST.test(posix.basename(path)))),
  );
}

/** The files in which a release tool may change anything. It deletes the changesets that it has put into the changelog. */
function isReleaseOutput(path: string, isDeleted: boolean): boolean {
  return isDeleted ? CHANGESET.test(path) : RELEASE_LOCKFILE.test(path) || CHANGELOG.test(path);
}

/** Whether a package gets a new version, and all else is a mention of that version, a changelog or a lockfile. */
export function isRelease(files: readonly FileChange[]): boolean {
  const bumps: Bump[] = [];
  for (const { path, before, after } of files) {
    if (RELEASE_LOCKFILE.test(path) || isReleaseOutput(path, after === undefined)) continue;
    if (before === undefined || after === undefined || before === after) return false;
    const found =
      (path.endsWith('.json') && jsonBumps(path, before, after)) || lineBumps(path, before, after);
    if (!found) return false;
    bumps.push(...found);
  }
  const own = bumps.filter(({ isOwn }) => isOwn);
  // A project whose version is only in its tags releases with a new heading in the changelog.
  if (own.length === 0)
    return files.every(({ path }) => CHANGELOG.test(path)) && files.some(addsVersionHeading);
  return bumps.every((bump) => bump.isOwn || own.some((release) => follows(bump, release)));
}

function addsVersionHeading({ before = '', after = '' }: FileChange): boolean {
  const headings = (text: string) => text.match(/^(?:#+ .{0,100}?)?\[?v?\d+\.\d+\.\d/gm)?.length ?? 0;
  return headings(after) > headings(before);
}

/** Whether a mention of a version moves with a release. */
function follows({ from, to, name }: Bump, release: Bump): boolean {
  if (name !== undefined) return name === release.name;
  // A mention may have lagged behind. With only two parts, though, it could be any decimal number.
  if (to === release.to && to.split('.').length > 2) return true;
  const isShortened = `${release.from}.`.startsWith(`${from}.`) && `${release.to}.`.startsWith(`${to}.`);
  return isShortened || from.replace(release.from, release.to) === to;
}

/** The versions that differ between two texts, or undefined if anything else does. */
function changedVersions(before: string, after: string): { from: string; to: string }[] | undefined {
  // Splitting on a group leaves the versions at the odd places.
  const [old, now] = [before.split(VERSION), after.split(VERSION)];
  if (old.length !== now.length || old.some((part, at) => at % 2 === 0 && part !== now[at])) return undefined;
  return old.map((from, at) => ({ from, to: must(now[at]) })).filter(({ from, to }) => from !== to);
}

/** JSON is compared as data, because npm and lerna lay a manifest out anew when they write it. */
function jsonBumps(path: string, before: string, after: string): Bump[] | undefined {
  const [old, now] = [jsonValues(before), jsonValues(after)];
  if (!old || !now) return undefined;
  const file = posix.basename(path);
  const listsVersions = file === '.release-please-manifest.json';
  const bumps: Bump[] = [];
  for (const key of unique([...old.keys(), ...now.keys()])) {
    // lerna notes the published commit in `gitHead`.
    if (old.get(key) === now.get(key) || key === '\0gitHead') continue;
    const isOwn = listsVersions || (MANIFEST.test(file) && /^(?:\0commitizen)?\0version$/.test(key));
    const changed = changedVersions(old.get(key) ?? (isOwn ? '0.0.0' : ''), now.get(key) ?? '');
    if (!changed?.length) return undefined;
    const dependency = /(?:dependencies|overrides|resolutions|require(?:-dev)?)\0(.+)/i.exec(key)?.[1];
    bumps.push(...changed.map((each) => ({ ...each, isOwn, name: isOwn ? now.get('\0name') : dependency })));
  }
  return bumps;
}

/** Each value under the keys that lead to it, with a NUL before each key. */
function jsonValues(text: string): Map<string, string> | undefined {
  const values = new Map<string, string>();
  const visit = (value: unknown, key: string): void => {
    if (!isObject(value) && !Array.isArray(value)) values.set(key, String(value));
    else for (const [name, inner] of Object.entries(value)) visit(inner, `${key}\0${name}`);
  };
  try {
    visit(JSON.parse(text), '');
  } catch {
    return undefined;
  }
  return values;
}

function lineBumps(path: string, before: string, after: string): Bump[] | undefined {
  const [old, now] = [before.trimEnd().split(/\r?\n/), after.trimEnd().split(/\r?\n/)];
  if (old.length !== now.length) return undefined;
  const isManifest = MANIFEST.test(posix.basename(path));
  const ownName = /^name\s*=\s*["'](.+)["']/m.exec(after)?.[1];
  const bumps: Bump[] = [];
  let table = '';
  for (const [at, line] of now.entries()) {
    if (path.endsWith('.toml')) table = /^\[+([^\]]+)\]/.exec(line)?.[1] ?? table;
    const was = must(old[at]);
    if (line === was) continue;
    const changed = changedVersions(was, line);
    // A marked line may hold a date, or one part of the version.
    if (!changed && MARKER.test(line) && was.replace(/\d+/g, '0') === line.replace(/\d+/g, '0')) continue;
    if (!changed) return undefined;
    const isOwn =
      MARKER.test(line) || /^__version__\b/.test(line) || (isManifest && statesVersion(path, table, line));
    const name = isOwn ? ownName : dependencyAt(table, line);
    bumps.push(...changed.map((each) => ({ ...each, isOwn, name })));
  }
  return bumps;
}

function statesVersion(path: string, table: string, line: string): boolean {
  if (!/^(?:|(?:workspace\.)?package|project|tool\.(?:poetry|commitizen))$/.test(table)) return false;
  // In a chart or a pubspec, an indented version is that of a dependency.
  if (/(?:Chart|pubspec)\.yaml$/.test(path)) return line.startsWith('version:');
  return /^v?\d\S*$|^\s*(?:(?:export|pub|const|var|let) )*[@_]*version_*\b/i.test(line);
}

/** The package that a line of TOML depends on. One with a path is the project's own, and may inherit its version. */
function dependencyAt(table: string, line: string): string | undefined {
  const found = /dependencies(?:\.(.+))?$/.exec(table);
  if (!found || /\bpath\s*=/.test(line)) return undefined;
  return found[1] ?? /[\w-]+/.exec(line)?.[0];
}
