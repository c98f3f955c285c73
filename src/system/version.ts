import { version } from '../../package.json';

export const VERSION: string = version;

/** A hash of the source, set by the build. A cache that another build wrote is never read. */
export const BUILD = process.env.LOGHOOKS_BUILD ?? VERSION;

export function isOlder(version: string, other: string): boolean {
  return version.localeCompare(other, 'en', { numeric: true }) < 0;
}
