import type { Commit } from '../git/commits.ts';

/** What a log commit is about. */
export interface Work {
  /** The commits that its records cite, oldest first. */
  commits: readonly Pick<Commit, 'sha' | 'subject' | 'message'>[];
  branch?: string | undefined;
}

// Names such as UTF-8 and SHA-256 have the form of a ticket.
const STANDARDS = 'UTF|UCS|SHA|CRC|AES|RSA|TLS|HTTP|ISO|IEEE|RFC|PEP|ECMA|CVE|CWE|GPL';

/** The source of a pattern for `ABC-123` and `#123`. */
export const TICKET = String.raw`(?<![A-Za-z\d])(?:(?!(?:${STANDARDS})-)[A-Z][A-Z\d]+-|#)\d+(?![A-Za-z\d]|\.\d)`;

/** The source of a pattern for a ticket with the punctuation that sets it off, as in `[ABC-123]:` or `#12 -`. */
export const MARKED_TICKET = String.raw`[[(]?${TICKET}[\])]?(?: ?[:|–—-](?= |$))?`;

export function ticketIn(text: string): string | undefined {
  return new RegExp(TICKET).exec(text)?.[0];
}

/** From the newest subject that has one, else from the branch. */
export function ticketOf({ commits, branch = '' }: Work): string | undefined {
  const named = ticketIn([...commits.map(({ subject }) => subject).reverse(), branch].join('\n'));
  const issue = issueInBranch(branch);
  return named ?? (issue && `#${issue}`);
}

/** From `feat/47-retries` or `issue-47`. A date or version in a branch name is no issue. */
export function issueInBranch(branch: string): string | undefined {
  if (/^(?:releases?|pr)\//i.test(branch)) return undefined;
  return /(?:^|\/)(?:(?:issues?|gh)[-/]?|#)?([1-9]\d{0,6})(?:[-_](?!\d)|$)/i.exec(branch)?.[1];
}
