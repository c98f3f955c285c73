import { join } from 'node:path';
import { listFolder } from '../system/read-files.ts';

/** The committed tarball of loghooks, as a path from the root with forward slashes. */
export function findVendored(root: string): string | undefined {
  const name = listFolder(join(root, '.loghooks')).find((entry) =>
    /^loghooks-.*\.tgz$/.test(entry.name),
  )?.name;
  return name && `.loghooks/${name}`;
}
