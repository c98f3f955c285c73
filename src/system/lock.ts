import lockfile from 'proper-lockfile';
import { errorCode, UserError } from './errors.ts';

// A live holder touches the lock every second, so one that a killed process left lapses in three.
const STALE_MS = 3000;
const WAIT = { retries: 1200, factor: 1.3, minTimeout: 10, maxTimeout: 50, randomize: true };
const held = new Set<string>();

/** Runs `work` while no other loghooks process holds the lock at this path. Calls may nest. */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  if (held.has(path)) return work();
  const options = { lockfilePath: path, realpath: false, stale: STALE_MS, update: 1000, onCompromised() {} };
  // Only a lock that is held is worth waiting for: any other failure is reported at once.
  const release = await lockfile
    .lock(path, options)
    .catch((error: unknown) => {
      if (errorCode(error) !== 'ELOCKED') throw error;
      return lockfile.lock(path, { ...options, retries: WAIT });
    })
    .catch((error: unknown) => {
      if (errorCode(error) !== 'ELOCKED') throw error;
      throw new UserError(
        'another loghooks process is still writing to the logs.',
        'Let it finish, then try again.',
      );
    });
  held.add(path);
  try {
    return await work();
  } finally {
    held.delete(path);
    await release().catch(() => undefined);
  }
}
