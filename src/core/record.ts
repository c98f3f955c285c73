import type { Fingerprint } from './links/fingerprint-comment.ts';

export interface LogRecord {
  log: string;
  path: string;
  line: number;
  endLine: number;
  /** A name to refer to it by, such as DL-023. */
  id?: string;
  title: string;
  /** The title as its author typed it, where the format puts more around it. */
  shortTitle?: string;
  /** YYYY-MM-DD, or empty. */
  date: string;
  /** The author's own words on why. A record with none covers nothing. */
  reason: string;
  lessons: string;
  /** The lesson as one instruction, without its reason. Absent from an unfinished record. */
  rule?: string;
  /** It was written when the log was started, and describes no work. */
  isStarter?: boolean;
  /** ISO 8601, where the record gives its time. */
  timestamp?: string;
  /** For a record that cites nothing and covers the commits around its time: YYYY-MM-DDTHH:MM, in local time. */
  coversAround?: string;
  files: string[];
  /** Later work adds its reasons to this same record, each on a line of its own. */
  grows?: boolean;
  obsolete?: boolean;
  /** The ids of the records that it retires. */
  supersedes?: string[];
  citations: Citation[];
  fingerprints: Fingerprint[];
  /** The record as it stands in the file. */
  text: string;
}

/** A commit's SHA in a file. The span includes its quotes or backticks. */
export interface Citation {
  sha: string;
  line: number;
  start: number;
  end: number;
  /** Citations of one list share this name. A SHA that comes to stand twice in a list is dropped. */
  list?: string;
  /** A bare YAML scalar, which needs quotes if it looks like a number. */
  bareYaml?: boolean;
  /** A repeat for readers: it is kept up to date, but cites nothing by itself. */
  echo?: boolean;
}

/** The `log` of a record that is a section of notes. */
export const NOTES = 'notes';

/** Tells one record from every other, also when it is read a second time. */
export function placeOf({ path, line }: LogRecord): string {
  return `${path}:${line}`;
}

/** The same for a record in any commit or branch, though its path, line or number may differ there. */
export function contentKey({ log, title, reason }: LogRecord): string {
  return [log, title, reason].join('\n');
}
