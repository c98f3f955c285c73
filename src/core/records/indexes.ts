import { basename } from 'node:path';
import { wordsOf } from '../../system/words.ts';
import { withoutFingerprints } from '../links/fingerprint-comment.ts';
import { recordKeys } from '../links/match.ts';
import { mayExplainOwnCommit } from '../links/record-changes.ts';
import type { LogRecord } from '../record.ts';
import { NOTES } from '../record.ts';

/** What records can be looked up by. Each index is drawn from the parsed record, and has no rule of its own. */
export const INDEXES = {
  files: (record: LogRecord) => record.files,
  filesInNotes: (record: LogRecord) => (record.log === NOTES ? record.files : []),
  commits: recordKeys,
  inCommit: (record: LogRecord) => (mayExplainOwnCommit(record) ? [basename(record.path)] : []),
  supersedes: (record: LogRecord) => record.supersedes ?? [],
  dates: (record: LogRecord) => [record.date],
  titleWords: (record: LogRecord) => wordsOf(searchedTitle(record)),
  words: (record: LogRecord) => wordsOf(`${searchedTitle(record)}\n${searchedText(record)}`),
};
export const INDEX_NAMES = Object.keys(INDEXES);

export function searchedTitle({ id, title }: LogRecord): string {
  return id ? `${id} ${title}` : title;
}

export function searchedText({ text }: LogRecord): string {
  return withoutFingerprints(text);
}

/** The keys, and for each the places of its records in their list, joined by commas. */
export type PackedIndex = [keys: string[], places: string[]];

export function buildIndex<T>(records: readonly T[], keysOf: (record: T) => string[]): PackedIndex {
  const places = new Map<string, number[]>();
  for (const [place, record] of records.entries()) {
    for (const key of keysOf(record)) {
      const list = places.get(key);
      if (!list) places.set(key, [place]);
      else if (list.at(-1) !== place) list.push(place);
    }
  }
  return [[...places.keys()], [...places.values()].map(String)];
}
