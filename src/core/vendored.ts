import { join } from 'node:path';
import { exists, listFolder } from '../system/read-files.ts';

/** The committed script that unpacks the committed tarball and runs it. */
export const VENDORED_RUNNER = '.loghooks/run.cjs';
/** As a git pathspec. */
export const TARBALLS = '.loghooks/loghooks-*.tgz';

/** The committed copy of loghooks is code that teammates run, so it is judged as code. */
export function isVendoredCode(path: string): boolean {
  return path === VENDORED_RUNNER || isTarball(path);
}

/** The tarballs in the work tree, as paths from the root. There is more than one only after a bad merge. */
export function listTarballs(root: string): string[] {
  return listFolder(join(root, '.loghooks'))
    .map(({ name }) => `.loghooks/${name}`)
    .filter(isTarball);
}

export function canRunVendored(root: string): boolean {
  return exists(join(root, VENDORED_RUNNER)) && listTarballs(root).length > 0;
}

function isTarball(path: string): boolean {
  return /^\.loghooks\/loghooks-[^/]*\.tgz$/.test(path);
}
