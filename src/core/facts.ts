import type { Fingerprint } from './links/fingerprint-comment.ts';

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
  /** The record goes into the commit that it explains, and so cannot cite it. */
  isInCommit?: boolean;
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
  /** From the format's `suggest`. */
  environment?: string;
  tags?: string[];
}

/** The commits that a record is to cite. */
export function commitsToCite({ commits, isInCommit }: Facts): CitedCommit[] {
  return isInCommit ? [] : commits;
}
