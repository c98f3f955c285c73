import { findFingerprints } from '../../../core/links/fingerprint-comment.ts';
import { groupBy } from '../../../system/collections.ts';
import { sha256 } from '../../../system/hash.ts';
import { oneLine } from '../../../system/text.ts';
import { filesOf } from '../fields.ts';
import type { Entry } from '../parse.ts';
import { fieldOf } from '../parse.ts';

/** How a guard names its entry. A number would not do, since a merge changes it, nor a SHA, since a rebase does. */
export interface EntryKey {
  title: string;
  /** Of the Symptom, the fix's author time, the files and the Prevention Rule. */
  hashes: string[];
}

export function keyOf(entry: Entry): EntryKey {
  const time = findFingerprints(entry.lines)[0]?.time ?? fieldOf(entry, 'Date');
  const parts = [
    fieldOf(entry, 'Symptom'),
    `${time}`,
    filesOf(entry).join(),
    fieldOf(entry, 'Prevention Rule'),
  ];
  return {
    title: entry.title || '(no title)',
    hashes: parts.map((part) => sha256([words(part)]).slice(0, 6)),
  };
}

/** Returns a function that finds a key's entry, even if one part of it was edited while it was under review. */
export function entryFinder(entries: readonly Entry[]): (key: EntryKey) => Entry | undefined {
  const byTitle = groupBy(entries, ({ title }) => words(title || '(no title)'));
  const keys = new Map<Entry, EntryKey>();
  return ({ title, hashes }) => {
    const sameParts = (entry: Entry) => {
      const key = keys.get(entry) ?? keyOf(entry);
      keys.set(entry, key);
      return key.hashes.map((hash, index) => hash === hashes[index]);
    };
    const count = (entry: Entry) => sameParts(entry).filter(Boolean).length;
    const titled = (byTitle.get(words(title)) ?? []).filter((entry) => {
      const [symptom, time, files, rule] = sameParts(entry);
      return symptom || time || (files && rule);
    });
    return titled.sort((a, b) => count(b) - count(a))[0] ?? entries.find((entry) => count(entry) === 4);
  };
}

/** Formatters change marks and escapes, and a renumbering changes ids. */
function words(text: string): string {
  return oneLine(text.replace(/\bDL-\d+|[\\*_`]/g, '')).normalize('NFC');
}
