import picomatch from 'picomatch';

/** Matches a path against globs. A glob also matches all beneath it, and one with no slash matches at any depth. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  return nameMatcher(
    globs.flatMap((glob) => {
      const bare = glob.replace(/^\.?\//, '').replace(/\/$/, '');
      const anchored = glob.slice(0, -1).includes('/') ? bare : `**/${bare}`;
      return [anchored, `${anchored}/**`];
    }),
  );
}

/** Matches a whole name, such as a branch or an address, against globs. */
export function nameMatcher(globs: readonly string[]): (name: string) => boolean {
  if (globs.length === 0) return () => false;
  const patterns = globs.map((glob) => picomatch.makeRe(glob, { dot: true, nonegate: true }));
  return (name) => globs.includes(name) || patterns.some((pattern) => pattern.test(name));
}

/** For paths from the root, with forward slashes. The root itself is ''. */
export function isWithin(path: string, folder: string): boolean {
  return (
    folder === '' ||
    (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'))
  );
}

/** Whether a path is one of those that the user named, or beneath one. Naming none selects all. */
export function isSelected(path: string, named: readonly string[]): boolean {
  return named.length === 0 || named.some((folder) => isWithin(path, folder));
}
