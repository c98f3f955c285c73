import lockfile from 'proper-lockfile';
import { errorCode, UserError } from './errors.ts';

// The process that holds the lock updates it every second, so the lock of a killed process expires in three.
const STALE_MS = 3000;
const WAIT = { retries: 1200, factor: 1.3, minTimeout: 10, maxTimeout: 50, randomize: true };
const held = new Set<string>();

/** Runs `work` while no other loghooks process holds the lock at this path. Calls may nest. */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  if (held.has(path)) return work();
  // Only a lock that is held is worth waiting for, so the first try reports any other failure at once.
  const release = (await tryLock(path, 0)) ?? (await tryLock(path, WAIT));
  if (!release)
    throw new UserError(
      'another loghooks process is still writing to the logs.',
      'Let it finish, then try again.',
    );
  held.add(path);
  try {
    return await work();
  } finally {
    held.delete(path);
    await release().catch(() => undefined);
  }
}

function tryLock(path: string, retries: typeof WAIT | 0) {
  const options = { lockfilePath: path, realpath: false, stale: STALE_MS, update: 1000, onCompromised() {} };
  return lockfile.lock(path, { ...options, retries }).catch((error: unknown) => {
    if (errorCode(error) !== 'ELOCKED') throw error;
  });
}
