import { lstatSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ignoredPaths } from '../../git/worktree.ts';
import { memoize, unique } from '../../system/collections.ts';
import { attempt } from '../../system/errors.ts';
import { globMatcher, isWithin } from '../../system/paths.ts';
import { insideRoot, listFiles, listFolder } from '../../system/read-files.ts';
import type { Workspace } from '../project.ts';

const DOCUMENT = /\.(?:md|mdx|markdown|txt|rst|adoc|asciidoc)$/i;
const LOG =
  '(?:dev(?:elop(?:er|ment))?|debug(?:ging)?|engineering|work|bug(?:[ _-]?fix)?)[ _-]?(?:log|journal|diary|notes)s?';
const DECISIONS = 'decisions|decision[ _-]?(?:log|record)s?|adrs?';
const LESSONS = 'lessons[ _-]?learn(?:ed|t)|learnings|post[ _-]?mortems?';
/** A name may have more before or after these words, as in API_DEVLOG-2025.md. */
const FILE_NAME = new RegExp(
  `(?:^|[ ._-])(?:${LOG}|${DECISIONS}|${LESSONS})(?:$|[ ._\\d-])|^(?:lessons|gotchas|journal|notes|debugging)\\.`,
  'i',
);
const BARE_NAME = /^(?:DEV_?LOG|DEBUG_?LOG|DECISIONS|LESSONS|NOTES)$/;
const FOLDER_NAME = new RegExp(
  `(?:^|/)[._]?(?:${LOG}|(?:architecture[ _-]?|design[ _-]?)?(?:${DECISIONS})|${LESSONS})/|(?:^|/)docs?/(?:lessons|journal|notes|incidents)/`,
  'i',
);
const TEMPLATE = /(?:^|[._-])template\.\w+$/i;
/** Folders of other people's code, of built files and of test data. */
const NOT_OURS =
  /(?:^|\/)(?:\.git|node_modules|bower_components|vendor(?:ed)?|third[_-]?party|3rdparty|external|Pods|\.?venv|site-packages|\.yarn|dist|target|_*fixtures_*|testdata|templates)\//i;
// Git lists the tracked notes wherever they are. These limits bound the look for new ones, which a hook also pays for.
const MAX_FOLDERS = 150;
const MAX_ENTRIES = 5000;

/** Whether a path holds notes, by its name or by the config. A log's own files are read with that log. */
export function notesMatcher(workspace: Workspace): (path: string) => boolean {
  const { config, formats, readsNotes } = workspace;
  const [isIncluded, isExcluded] = [globMatcher(config.notes.include), globMatcher(config.notes.exclude)];
  const isLogsReadme = (path: string) =>
    /\/readme\.md$/i.test(path) && formats.some(({ roots }) => roots.includes(posix.dirname(path)));
  const belongsToLog = (path: string) => formats.some((format) => format.owns(path) || format.isData?.(path));
  const hasUsualName = (path: string, name: string) =>
    (DOCUMENT.test(name) ? FILE_NAME.test(name) || FOLDER_NAME.test(path) : BARE_NAME.test(name)) &&
    !NOT_OURS.test(path) &&
    !TEMPLATE.test(name) &&
    !isLogsReadme(path);
  return (path) => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    const isNamed =
      hasUsualName(path, name) ||
      readsNotes?.foreignLogs.some((format) => format.owns(path)) ||
      // A folder in the config stands for its documents, and not for its pictures.
      (isIncluded(path) && (DOCUMENT.test(name) || !isIncluded(posix.dirname(path))));
    return Boolean(isNamed) && !belongsToLog(path) && !isExcluded(path);
  };
}

/** The notes on disk: the tracked ones, the new ones near the root or near those, and what the config names. */
export async function listNotesOnDisk(workspace: Workspace, tracked: readonly string[]): Promise<string[]> {
  const { root, repo, config } = workspace;
  const isWanted = notesMatcher(workspace);
  const known = new Set(tracked);
  const fresh = listNearby(workspace, tracked).filter((path) => !known.has(path) && isWanted(path));
  const ignored = new Set(repo ? await ignoredPaths(repo, fresh) : []);
  const named = config.notes.include
    .map(fixedStart)
    .filter(Boolean)
    .flatMap((start) => attempt(() => listFiles(root, start, isWanted)) ?? []);
  const isInside = memoize((path: string) => attempt(() => insideRoot(root, path)));
  const paths = unique([...tracked, ...fresh.filter((path) => !ignored.has(path)), ...named]);
  const listed = new Set(paths.map((path) => join(isInside('') ?? root, path)));
  return paths.filter((path) => {
    const stats = isInside(posix.dirname(path)) ? attempt(() => lstatSync(join(root, path))) : undefined;
    if (!stats?.isSymbolicLink()) return stats?.isFile();
    // A link is followed only inside the work tree, and to a file that is not read anyway.
    const target = isInside(path);
    return target && !listed.has(target) && attempt(() => lstatSync(target).isFile());
  });
}

/** The files in the folders that have notes, and then in those nearest the root. */
function listNearby({ root, formats }: Workspace, tracked: readonly string[]): string[] {
  const logRoots = formats.flatMap(({ roots }) => roots).filter(Boolean);
  const folders = new Set(['', 'docs/', 'doc/', ...tracked.map((path) => path.replace(/[^/]*$/, ''))]);
  const files: string[] = [];
  let visited = 0;
  // The set grows as the loop runs.
  for (const folder of folders) {
    if (++visited > MAX_FOLDERS || files.length > MAX_ENTRIES) break;
    if (NOT_OURS.test(folder) || logRoots.some((logRoot) => isWithin(folder, logRoot))) continue;
    const absolute = join(root, folder.slice(0, -1));
    const entries =
      attempt(() => (folder && lstatSync(absolute).isSymbolicLink() ? [] : listFolder(absolute))) ?? [];
    // Another repository's notes are about other commits.
    if (folder && entries.some(({ name }) => name === '.git')) continue;
    for (const entry of entries) {
      if (entry.isDirectory()) folders.add(`${folder}${entry.name}/`);
      else files.push(folder + entry.name);
    }
  }
  return files;
}

/** The part of a glob before its first folder or name that has a wildcard. */
function fixedStart(glob: string): string {
  return glob
    .replace(/^\.?\//, '')
    .replace(/[^/]*[*?[{(].*/, '')
    .replace(/\/$/, '');
}
