import { basename } from 'node:path';
import { wordsOf } from '../../system/words.ts';
import { withoutFingerprints } from '../links/fingerprint-comment.ts';
import { recordKeys } from '../links/match.ts';
import { mayTravelInCommit } from '../links/record-changes.ts';
import type { LogRecord } from '../record.ts';
import { NOTES } from '../record.ts';

/** What records can be looked up by. Each index is drawn from the parsed record, and has no rule of its own. */
export const INDEXES = {
  files: (record: LogRecord) => record.files,
  filesInNotes: (record: LogRecord) => (record.log === NOTES ? record.files : []),
  commits: recordKeys,
  inCommit: (record: LogRecord) => (mayTravelInCommit(record) ? [basename(record.path)] : []),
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
