import { isOwnPath } from '../../core/log-commit.ts';
import type { Project } from '../../core/project.ts';
import { grepTracked } from '../../git/tracked.ts';
import { packCache, readCache, saveCache } from '../../system/cache-file.ts';
import { checksum } from '../../system/checksum.ts';
import { isDefined, memoize, unique } from '../../system/collections.ts';
import { readCode } from './edits.ts';
import { locate, locateMoved, mayHoldFix } from './fixed-lines.ts';
import type { Fix } from './fixes.ts';
import { linesCachePath } from './fixes.ts';

// A text that is in more files than this cannot be followed quickly.
const MAX_FILES = 100;
const MAX_CACHED = 500;

/** By the fix and the contents of its files: the files that its lines moved to, or null if that cannot be told. */
type Moves = Record<string, string[] | null>;

/** The fixes of which no line is left, in their own files or in any other. */
export async function findGoneFixes(
  project: Project,
  fixes: readonly Fix[],
  laterNames: (path: string) => string[],
): Promise<Set<Fix>> {
  const codeOf = memoize((path: string) => readCode(project.root, path));
  const ownFilesOf = (fix: Fix) =>
    unique(fix.lines.flatMap(({ path }) => [path, ...laterNames(path)]))
      .map(codeOf)
      .filter(isDefined);
  const holds = (fix: Fix, path: string) => {
    const code = codeOf(path);
    return code && fix.lines.some((line) => locateMoved(line, code));
  };
  const away = fixes.filter(
    (fix) =>
      fix.lines.length > 0 && !ownFilesOf(fix).some((code) => fix.lines.some((line) => locate(line, code))),
  );
  if (away.length === 0) return new Set();

  // Searching every file is slow, so it is done again only when the fix's own files change, or the lines move on.
  const cachePath = linesCachePath(project, 'moves');
  const moves = readCache<Moves>(cachePath) ?? {};
  const keyOf = memoize(
    (fix: Fix) =>
      `${fix.sha} ${checksum(
        Buffer.from(
          ownFilesOf(fix)
            .map(({ text }) => text)
            .join(),
        ),
      )}`,
  );
  const unknown = away.filter(
    (fix) => moves[keyOf(fix)] !== null && !moves[keyOf(fix)]?.every((path) => holds(fix, path)),
  );
  if (unknown.length > 0) {
    const paths = await grepLines(project, unknown);
    for (const fix of unknown) moves[keyOf(fix)] = paths?.filter((path) => holds(fix, path)) ?? null;
    saveCache(packCache(cachePath, [Object.fromEntries(Object.entries(moves).slice(-MAX_CACHED))]));
  }
  return new Set(away.filter((fix) => moves[keyOf(fix)]?.length === 0));
}

/** The tracked files that may hold a line of these fixes. Undefined where that cannot be told. */
async function grepLines(project: Project, fixes: readonly Fix[]): Promise<string[] | undefined> {
  const patterns = fixes.flatMap(({ lines }) =>
    lines
      .map(({ piece }) => piece)
      .sort((a, b) => b.length - a.length)
      .slice(0, 3),
  );
  const paths = (await grepTracked(project.repo, patterns))?.filter(
    (path) => mayHoldFix(path) && !isOwnPath(project, path),
  );
  return paths && paths.length <= MAX_FILES ? paths : undefined;
}
