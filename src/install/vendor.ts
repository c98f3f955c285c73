import { gunzipSync, gzipSync } from 'node:zlib';
import runner from '../../hooks/run.cjs?raw';
import type { Step } from '../core/setup.ts';
import { listTarballs, VENDORED_RUNNER } from '../core/vendored.ts';
import type { Repo } from '../git/repo.ts';
import { attempt } from '../system/errors.ts';
import { exists, insideRoot, readBytes } from '../system/read-files.ts';
import { isOlder, VERSION } from '../system/version.ts';
import type { Plan } from './steps.ts';
import { trackedFileRemoval, trackedFileStep } from './steps.ts';
import { packProgram } from './tarball.ts';

// The usual .gitignore of a Node project has `*.tgz`.
const IGNORE_FILE = '.loghooks/.gitignore';
const NOT_IGNORED = '!loghooks-*.tgz\n';

export interface VendorPlan extends Plan {
  /** The tarball that the project has once the steps are done. */
  tarball: string | undefined;
}

/**
 * Packs the running program into the work tree. Unless that `isWanted`, it only replaces the tarball of an earlier
 * release, so that a teammate's install changes no committed file. It never replaces that of a later release.
 */
export function planVendoring({ root }: Repo, isWanted: boolean): VendorPlan {
  const present = listTarballs(root);
  const later = present.find((path) => isOlder(VERSION, versionOf(path)));
  if (later) {
    const note = `${later} is kept, because it is newer than this loghooks (${VERSION}).`;
    return { steps: [], notes: [note], tarball: later };
  }
  if (!isWanted && !present.some((path) => isOlder(versionOf(path), VERSION)))
    return { steps: [], notes: [], tarball: present[0] };

  const { tar, fileName } = packProgram();
  const tarball = `.loghooks/${fileName}`;
  // Two releases of Node may compress the same bytes differently.
  const isPacked = attempt(() => gunzipSync(readBytes(insideRoot(root, tarball)) ?? '').equals(tar));
  const steps = isPacked
    ? []
    : trackedFileStep(root, tarball, gzipSync(tar, { level: 9 }), 'loghooks, packed for the team');
  steps.push(...present.filter((path) => path !== tarball).map((path) => trackedFileRemoval(root, path)));
  const isReplaced = present.length > 0 && steps.length > 0;
  steps.push(...trackedFileStep(root, VENDORED_RUNNER, runner, 'unpacks and runs that tarball'));
  if (!exists(insideRoot(root, IGNORE_FILE)))
    steps.push(...trackedFileStep(root, IGNORE_FILE, NOT_IGNORED, 'lets git track that tarball'));
  const note = 'Teammates run the code in the tarball, so the commit that replaces it needs a record.';
  return { steps, notes: isReplaced ? [note] : [], tarball };
}

export function planVendoringRemoval({ root }: Repo): Step[] {
  const paths = listTarballs(root);
  if (exists(insideRoot(root, VENDORED_RUNNER))) paths.push(VENDORED_RUNNER);
  if (readBytes(insideRoot(root, IGNORE_FILE))?.toString().trim() === NOT_IGNORED.trim())
    paths.push(IGNORE_FILE);
  return paths.map((path) => trackedFileRemoval(root, path));
}

function versionOf(tarball: string): string {
  return /\d+\.\d+\.\d+/.exec(tarball)?.[0] ?? VERSION;
}
