import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cachePath } from '../../core/cache-folder.ts';
import type { Repo } from '../../git/repo.ts';
import { attempt, errorCode } from '../../system/errors.ts';
import { sha256 } from '../../system/hash.ts';
import { exists, listFolder } from '../../system/read-files.ts';
import { DAY_SECONDS } from '../../system/time.ts';
import { remove } from '../../system/write-files.ts';
import type { AgentEvent } from './event.ts';

const KEEP_SESSIONS_DAYS = 7;

/** What one agent of a session has been given, as an empty file for each thing. */
export interface Markers {
  has(key: string[]): boolean;
  /** True for the one call that makes the marker, since tools may run in parallel. */
  create(key: string[]): boolean;
  clear(): void;
}

export function openMarkers(repo: Repo, { session, subagent }: AgentEvent): Markers {
  const sessions = cachePath(repo, 'sessions');
  // A subagent has a context of its own, and so a folder of its own.
  const folder = join(sessions, sha256([session]), subagent ? `subagent-${sha256([subagent])}` : '');
  return {
    has: (key) => exists(join(folder, sha256(key))),
    create: (key) => createMarker(join(folder, sha256(key))),
    clear() {
      attempt(() => {
        remove(folder);
        for (const { name } of listFolder(sessions)) {
          const path = join(sessions, name);
          if (Date.now() - statSync(path).mtimeMs > KEEP_SESSIONS_DAYS * DAY_SECONDS * 1000) remove(path);
        }
      });
    },
  };
}

function createMarker(marker: string): boolean {
  try {
    attempt(() => mkdirSync(dirname(marker), { recursive: true }));
    writeFileSync(marker, '', { flag: 'wx' });
    return true;
  } catch (error) {
    return errorCode(error) !== 'EEXIST';
  }
}
