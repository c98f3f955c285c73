/** Holds the guards and their removals, one to a file. */
export const GUARDS_FOLDER = '.debug-log/guards';

export function isGuardPath(path: string): boolean {
  return path.startsWith(`${GUARDS_FOLDER}/`) && path.endsWith('.md') && !path.endsWith('/README.md');
}
