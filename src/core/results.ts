// What the API returns and `--json` prints. Later releases only add keys. This file imports nothing, since its
// declarations are shipped.

export interface ProblemResult {
  /** From the repository's root. */
  file: string;
  line: number;
  rule: string;
  severity: 'error' | 'warning';
  message: string;
  /** A command that mends it. */
  remedy?: string;
}

export interface StatusResult {
  version: 1;
  /** The gate's verdict, whatever `gate.mode` does with it. */
  ok: boolean;
  /** Oldest first. `records` are paths. */
  commits: {
    sha: string;
    subject: string;
    state: 'exempt' | 'waived' | 'covered' | 'missing';
    reason: string;
    fix: 'declared' | 'likely' | 'no';
    records: string[];
  }[];
  problems: ProblemResult[];
  warnings: ProblemResult[];
  /** From `status`, where the environment turns git's hooks off: why, and what to run in their place. */
  hooksOff?: string;
}

export interface LintResult {
  version: 1;
  /** There is no error. */
  ok: boolean;
  problems: ProblemResult[];
}

export interface RecordResult {
  log: string;
  path: string;
  line: number;
  id?: string;
  title: string;
  date: string;
  timestamp?: string;
  commits: string[];
  /** Why the record was found. */
  reason: string;
  motivation: string;
  lessons: string;
  /** For a record that is not on disk, since it was pruned or is on another branch: a revision that has `path`. */
  revision?: string;
  /** Why the record may no longer hold. */
  stale?: string;
}

export interface MessageResult {
  sha: string;
  subject: string;
  /** Without trailers such as `Signed-off-by`. */
  body: string;
  /** The author's day, as YYYY-MM-DD. */
  date: string;
  /** The number of the pull request or merge request that brought the commit in. */
  pr?: number;
  /** Why the commit was found. */
  reason?: string;
}

export interface RecordsResult {
  version: 1;
  records: RecordResult[];
  /** Commit messages, from `why` and `search`. */
  messages?: MessageResult[];
}

/** What a result of `search` has of the query. */
export interface SearchMatch {
  /** The matching words, as the result spells them. */
  matches: string[];
  /** The passage that matches best. */
  excerpt: string;
}

export interface SearchResult extends RecordsResult {
  records: (RecordResult & SearchMatch)[];
  messages: (MessageResult & SearchMatch)[];
}

export interface ContextResult {
  version: 1;
  sections: { title: string; items: string[] }[];
  text: string;
}

export interface ReportResult {
  version: 1;
  since?: string;
  /** Oldest first, and without the commits that change only logs. */
  commits: StatusResult['commits'];
  reasons: RecordResult[];
  fixes: (RecordResult & { cause: string; rule: string })[];
  /** Earlier fixes whose lines the commits change. `file` is where those lines are. */
  lessons: (RecordResult & { rule: string; file: string })[];
  waivers: { reason: string; commits: string[] }[];
  missing: { sha: string; subject: string; reason: string }[];
  /** What else would block a push, such as a broken guard. */
  problems: ProblemResult[];
}

export interface WriteResult {
  version: 1;
  /** The files that were written, from the repository's root. Empty if there was nothing to write. */
  files: string[];
  /** The SHA of the commit that was made or amended. */
  commit?: string;
  /** What the command would print, such as what is still open before a push. */
  text: string;
}
