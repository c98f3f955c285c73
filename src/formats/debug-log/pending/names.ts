import { uniqueSlug } from '../../../system/text.ts';

/** Holds the entries that have no number yet, one to a file. */
export const PENDING_FOLDER = '.debug-log/pending';
/** What a pending entry's heading has in place of a number. */
export const UNNUMBERED = 'DL-NEW';

export function isPendingPath(path: string): boolean {
  return path.startsWith(`${PENDING_FOLDER}/`) && path.endsWith('.md');
}

/** The names sort by time. */
export function newPendingPath(title: string | undefined, now = new Date()): string {
  const time = now
    .toISOString()
    .replace('T', '_')
    .replace(/[^\d_]/g, '')
    .replace('_', '-');
  return `${PENDING_FOLDER}/${time}-${uniqueSlug(title ?? '')}.md`;
}

/** Flags and promoted rules refer to a pending entry as `pending/<name>`. Its file's path means the same. */
export function toPendingId(text: string): string | undefined {
  return /(?:^|\/)(pending\/.+?)(?:\.md)?$/s.exec(text)?.[1];
}

export function pendingPathOf(id: string): string {
  return `${PENDING_FOLDER}${id.slice(id.indexOf('/'))}.md`;
}

export function isPending({ id }: { id: string }): boolean {
  return id.startsWith('pending/');
}

/** Rewrites the references to pending entries in a list of ids. */
export function replacePendingIds(text: string, ids: ReadonlyMap<string, string>): string {
  return text.replace(/(?<![\w/])pending\/[^,\r\n]*[^,\s]/g, (id) => ids.get(id) ?? id);
}
