import type { Command } from 'commander';
import type { GenericSchema } from 'valibot';
import type { Commit } from '../git/commits.ts';
import type { Repo } from '../git/repo.ts';
import type { CommitFacts, Facts } from './facts.ts';
import type { Problem } from './lint/problems.ts';
import type { Project, Workspace } from './project.ts';
import type { Answers, Question } from './questions.ts';
import type { LogRecord } from './record.ts';
import type { Finding, Step } from './setup.ts';

/** What a format's folder exports, and what is known of a log before any project is open. */
export interface FormatDefinition {
  /** As in the config and in JSON. */
  name: string;
  /** What a record here does for a commit: gives its reasons, explains a fix, or excuses it. */
  role: 'work' | 'fix' | 'waiver';
  /** It is in `logs` when the config leaves that key out. */
  isDefault?: boolean;
  /** The schema of the config key that has the format's name. */
  settings?: GenericSchema;
  /** Git pathspecs for its files. pre-commit starts Node only if one of these, or a file in its `folder`, is staged. */
  pathspecs: string[];
  /** One more pathspec, which applies while a file exists. */
  pathspecWhile?: { file: string; pathspec: string };
  /** Where its folder is, if the pathspecs do not cover all of it: the usual places, the key that moves it, and its own config files. */
  folder?: { key?: string; configs?: string[]; usual?: string[] };
  commands?: CommandModules;
  /** Help texts for flags of `install`. Each flag turns on the setting of the same name. */
  installFlags?: Record<string, string>;
  /** Its own part of `install` and `uninstall`. */
  loadSetup?(): Promise<Record<'planInstall' | 'planUninstall', (repo: Repo) => Promise<Step[]>>>;
  /** The settings that `install` puts into a new config, where the defaults would not suit the project. */
  chooseSettings?(repo: Repo): Promise<ChosenSetting[]>;
  /** Reads the log's settings, and its own config file if it has one. */
  open(project: ConfiguredFolder): OpenedFormat;
}

export interface ChosenSetting {
  key: string;
  value: string | string[];
  /** Tells the user why, where it would surprise them. */
  note?: string;
}

export type OpenedFormat = Omit<LogFormat, 'name' | 'role'>;

/** Loaders for the modules that define commands, by the names of those commands. */
export type CommandModules = Record<
  string,
  () => Promise<(parent: Command, args: string[]) => Promise<void> | void>
>;

export interface ConfiguredFolder {
  root: string;
  config: { logSettings: Record<string, unknown> };
}

/** A log as one project keeps it. */
export interface LogFormat extends Pick<FormatDefinition, 'name' | 'role'> {
  /** As in "no devlog entry". */
  label: string;
  /** The files or folders that hold it, from the repo's root. */
  roots: string[];
  /** The one root that a new record goes to, where the others are only read. */
  writesTo?: string;
  owns(path: string): boolean;
  /** Files that go with the log but hold no records. Changing them needs no record either. */
  isCompanion?(path: string): boolean;
  /** Companion files that only the format can read, so they are never taken for notes. */
  isData?(path: string): boolean;
  /** Whether a file at one of its paths claims this format, validly or not. Any other is notes: see `notes.ts`. */
  recognises(file: LogFile): boolean;
  /** Whether a file shows that the project keeps this log, where a claim is too little to go by. Default: `recognises`. */
  showsUse?(file: LogFile): boolean;
  /** Files whose presence shows that the log is in use, even before it has a record. */
  signs?: string[];
  /** Git usually ignores it. It is then read from disk, and all work trees share the main one's. */
  isLocal?: boolean;
  /**
   * The records are cached, so they must depend on nothing but the file's path and text.
   * The caller cares for nothing before the offset `from`. A format may leave out what lies there, to save time.
   */
  parse(file: LogFile, from?: number): ParsedLog;
  /** For a single file that grows large: its parts, so that the cache parses only those that changed. */
  split?(file: LogFile): Iterable<LogPart>;
  /**
   * For a log that grows large, whose first `old` bytes are unchanged: an offset from which to read it. If the text from
   * there on shows no new error, the whole must have none, and the same new records.
   */
  findEnd?(bytes: Buffer, old: number): number | undefined;
  /** A rule for the names of the project's other documents. */
  names?: NameRule;
  /** Rules about how a file may change. */
  checkEdit?(edit: FileEdit): Problem[];
  /** For a file whose records are to move into another of the log's files: that one. `checkEdit` is given its text. */
  destinationOf?(path: string): string | undefined;
  /** For a log that may lose no record, and whose first root is a single file: the command that brings them back, given a commit that has them. */
  restoredBy?: string;
  /** Citing a SHA that is no commit, in a commit being made, is an error and not a warning. */
  strictCitations?: boolean;
  /** Its files should outlive one release after their merge. */
  keptForARelease?: boolean;
  /** What `install` writes when the log does not exist yet. */
  starter?(today: string): LogFile;
  /** `doctor`'s checks of this log, beyond its being valid. */
  checkHealth?(project: Workspace): Promise<Finding[]>;
  /** Where a record was written for another major version of something than the project uses, that in words. */
  findOtherVersion?(record: LogRecord): Promise<string | undefined>;
  /** What a record is filed under, for a reader to filter by. */
  classify?(record: LogRecord): { tags: string[]; category: string } | undefined;
  /** Rules that the project has drawn from several of its records. */
  standingRules?(): StandingRule[];
  /** For a log of fixes: the checks that its lessons make of the code. */
  guards?: Guards;
  /** Lines for the author of the record that was just written under this title. */
  followUp?(project: Project, commits: readonly Commit[], title: string): Promise<string[]>;
  /** The next steps that its newest file leaves open. */
  openSteps?(file: LogFile): string[];
  /** The command that writes a record. Default: `draft`. */
  writtenBy?: string;
  /** When set, the only scopes that a record may have. */
  allowedScopes?: string[];
  /** Suggested answers that take more than git to find. */
  suggest?(facts: Facts): Promise<Pick<Facts, 'environment' | 'tags'>>;
  /** The fields that are filled in before the author answers anything, by their names. */
  describeStub?(facts: Facts): Record<string, string>;
  /** What to ask the author. Without `facts`, only what no suggestion could answer. `target` is a record to add to. */
  questions(facts?: Facts, target?: LogRecord): Question[];
  /** For a log of fixes: the answers for the same commit's record in the primary log, from those for this one. */
  retell?(answers: Answers): Answers;
  /** The answers in an unfinished record for these commits, which `compose` will finish. */
  begun?(draft: Draft): Answers;
  /** Whether `compose` can add to an existing record. */
  appends?: boolean;
  compose(draft: Draft): LogEdit | LogEdit[];
}

export interface Guards {
  /** Where they are kept. Nothing is checked in a commit that has no such folder. */
  folder: string;
  /** What is wrong at a commit, and was not at those that the work started from. */
  check(project: Project, tip: string, starts: readonly string[]): Promise<GuardProblem[]>;
  /** What is wrong with their files on disk. */
  lint(workspace: Workspace): Promise<Problem[]>;
}

export interface GuardProblem extends Problem {
  lesson?: string;
  /** Stands before the ways out. */
  advice?: string;
  /** The commands are spelled later, for the place where they must run. */
  waysOut: [label: string, spell: () => string][];
}

export interface LogFile {
  path: string;
  text: string;
  encoding?: string;
}

/** A part of a file that gives the same records alone as in place. */
export interface LogPart {
  start: number;
  end: number;
  line(): number;
  records(): LogRecord[];
}

export interface NameRule {
  root: string;
  check(path: string): Problem | undefined;
}

export interface ParsedLog extends LogFile {
  records: LogRecord[];
  /** The file claims no format, so it was not parsed. */
  isNotes?: boolean;
  /** Computed on demand: most readers want only the records. */
  problems(options?: CheckOptions): Problem[];
  /** Rules that compare a record with the commits it cites. */
  checkCommits?(find: (sha: string) => CommitFacts | undefined): Problem[];
}

export interface CheckOptions {
  strict?: boolean;
  /** Whether a file that the log points to exists, given its path from the log. Without it, links are not checked. */
  hasFile?(path: string): boolean;
}

export interface FileEdit {
  path: string;
  before: string;
  /** Empty when the file is deleted. */
  after: string;
  /** The file as merged history has it. What is not there is under review, and may change. */
  published: string[];
  /** Merged files that have this one as their destination and are gone, so that it alone keeps their records. */
  movedIn?: LogFile[];
  /** The lines of `before` that hold a secret. */
  secretLines: number[];
  /** The file that `destinationOf` names, as it is beside `after`. A push has one version for each tip. */
  destinations?: string[];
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
  title?: string;
  apply(text?: string): string;
  /** An empty result deletes the file. */
  mayDelete?: boolean;
}

export interface StandingRule {
  id: string;
  rule: string;
  why: string;
  /** The ids of the records that it comes from. */
  refs: string[];
  files: string[];
}
