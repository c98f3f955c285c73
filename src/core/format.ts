import type { Fingerprint } from './links/fingerprint-comment.ts';

/** All that the rest of loghooks knows about a log. Text in, records out: no I/O. */
export interface LogFormat {
  /** As in the config and in JSON. */
  name: string;
  /** As in "no devlog entry". */
  label: string;
  /** What a record here does for a commit: tells its story, explains a fix, or excuses it. */
  role: 'work' | 'fix' | 'waiver';
  /** The files or folders that hold it, from the repo's root. */
  roots: string[];
  owns(path: string): boolean;
  /** Files that go with the log but hold no records. Changing them needs no record either. */
  isCompanion?(path: string): boolean;
  /** Whether a file at one of its paths really is this log, and not something else of the same name. */
  recognises(file: LogFile): boolean;
  /** Files whose presence shows that the log is in use, even before it has a record. */
  signs?: string[];
  /** Git usually ignores it. It is then read from disk, and all work trees share the main one's. */
  isLocal?: boolean;
  /** The caller cares for nothing before the offset `from`. A format may leave out what lies there, to save time. */
  parse(file: LogFile, from?: number): ParsedLog;
  /** For a log that grows large: parts that can be sifted as text, and parsed one by one. */
  cut?(file: LogFile): Piece[];
  /**
   * For a log that grows large, whose first `old` bytes are unchanged: an offset from which to read it. If the text from
   * there on shows no new error, the whole must have none, and the same new records.
   */
  findEnd?(bytes: Buffer, old: number): number | undefined;
  /** A rule for the names of the project's other documents. */
  names?: NameRule;
  /** Rules about how a file may change. */
  checkEdit?(edit: FileEdit): Problem[];
  /** For a single file that may lose no record: the command that brings them back, given a commit that has them. */
  restoredBy?: string;
  /** Citing a SHA that is no commit, in a commit being made, is an error and not a warning. */
  strictCitations?: boolean;
  /** Its files should outlive one release after their merge. */
  keptForARelease?: boolean;
  /** What `install` writes when the log does not exist yet. */
  starter?(today: string): LogFile;
  /** What to ask the author. Without `facts`, only what no suggestion could answer. `target` is a record to add to. */
  questions(facts?: Facts, target?: LogRecord): Question[];
  /** The answers in an unfinished record for these commits, which `compose` will finish. */
  begun?(draft: Draft): Answers;
  /** Whether `compose` can add to an existing record. */
  appends?: boolean;
  compose(draft: Draft): LogEdit | LogEdit[];
}

export interface LogFile {
  path: string;
  text: string;
  encoding?: string;
}

export interface Piece {
  text: string;
  /** The part of the text that names its files and what it retires, if the format can tell that cheaply. */
  filesText?(): string;
  /** Likewise, the part that holds its citations and fingerprints. */
  citesText?(): string;
  records(): LogRecord[];
}

export interface NameRule {
  root: string;
  check(path: string): Problem | undefined;
}

export interface ParsedLog extends LogFile {
  records: LogRecord[];
  /** Computed on demand: most readers want only the records. */
  problems(options?: { strict?: boolean }): Problem[];
  /** The next steps that are still open, where the file knows better than its records. */
  openSteps?(): string[];
  /** Files that the log points to. */
  links?(): FileLink[];
  /** Rules that compare a record with the commits it cites. */
  checkCommits?(find: (sha: string) => CommitFacts | undefined): Problem[];
}

export interface LogRecord {
  log: string;
  path: string;
  line: number;
  endLine: number;
  /** A name to refer to it by, such as DL-023. */
  id?: string;
  title: string;
  /** YYYY-MM-DD, or empty. */
  date: string;
  /** The author's own words on why. A record with none covers nothing. */
  reason: string;
  lessons: string;
  nextSteps?: string[];
  /** ISO 8601, where the record gives its time. */
  timestamp?: string;
  /** When it was written, in seconds, for a record that cites nothing and covers the commits around that time. */
  coversAround?: number;
  files: string[];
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

export interface FileLink {
  /** Relative to the log. */
  target: string;
  line: number;
  label: string;
  /** It may be absent. */
  optional: boolean;
}

export interface Problem {
  file: string;
  line: number;
  /** A command that mends it, where the message names none. */
  remedy?: string;
  rule: string;
  severity: 'error' | 'warning';
  /** The cause and the remedy. Values from the file stand in double quotes. */
  message: string;
  /** What it is about, in words that survive moving and renumbering: tells an old problem from a new one. */
  about?: string;
  /** It does not make the record on its line invalid. */
  fileLevel?: boolean;
}

export interface FileEdit {
  path: string;
  before: string;
  /** Empty when the file is deleted. */
  after: string;
  /** The file as the remotes have it. */
  published: string[];
  /** The lines of `before` that hold a secret. */
  secretLines: number[];
}

export interface CommitFacts {
  subject: string;
  authorDate: string;
}

export interface CitedCommit extends CommitFacts {
  sha: string;
  short: string;
  /** The subject without its conventional prefix. */
  summary: string;
  files: string[];
  fingerprint: Fingerprint;
}

/** What git and the project already know about the work. */
export interface Facts {
  /** Oldest first, and never empty. */
  commits: [CitedCommit, ...CitedCommit[]];
  branch: string | undefined;
  defaultBranch: string;
  /** `Name <email>`. */
  author: string;
  now: Date;
  title: string;
  /** The conventional type of the main commit, if it has one. */
  type: string | undefined;
  scopes: string[];
  issue: string | undefined;
  pr: string | undefined;
  files: string[];
  environment: string;
  tags: string[];
}

/** By question key. The items of a list are on lines of their own. */
export type Answers = Record<string, string>;

export interface Question {
  /** Also the name of its flag. */
  key: string;
  label: string;
  required?: boolean;
  /** A suggestion, which is also the answer when no flag gives one. */
  initial?: string;
  /** Typing replaces the suggestion, where adding to it would make 13 of 1 and 3. */
  overtype?: boolean;
  choices?: readonly string[];
  /** The choice to start on, and to show in a suggested command. */
  example?: string;
  /** Prose, for which the editor is offered. */
  long?: boolean;
  /** Whether to ask, given the answers so far. */
  when?(answers: Answers): boolean;
  /** What is wrong with an answer, if anything. */
  check?(answer: string, answers: Answers): string | undefined;
}

export interface Draft {
  facts: Facts;
  answers: Answers;
  target?: LogRecord | undefined;
  /** The text of a file on disk. */
  read(path: string): string | undefined;
}

/** A change to one file. `apply` may run on its committed, staged and on-disk versions. */
export interface LogEdit {
  path: string;
  /** For the log commit's message. */
  title: string;
  apply(text?: string): string;
}
