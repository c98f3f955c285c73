import { reasonInMessage } from '../core/message-reason.ts';
import type { MessageResult } from '../core/results.ts';
import type { Commit } from '../git/commits.ts';
import { authorDay } from '../git/commits.ts';

type Message = Pick<Commit, 'subject' | 'message'>;

// What GitHub, GitLab, Gitea, Bitbucket and Azure DevOps write when they merge or squash.
const IN_SUBJECT = [
  /^Merge pull request #(\d+)\b/,
  /^Merge pull request '.*' \(#(\d+)\) from /,
  /^Merged PR (\d+): /,
  /\((?:pull request )?[#!](\d+)\)(?: \[[^\]]*\])?$/,
];
const MERGE_REQUEST_LINE = /^See merge request [\w./-]*!(\d+)[ \t\r]*$/m;

/** The number of the pull request that a squash or merge commit's message names. */
export function pullRequestOf({ subject, message }: Message): number | undefined {
  const matches = [...IN_SUBJECT.map((pattern) => pattern.exec(subject)), MERGE_REQUEST_LINE.exec(message)];
  const number = matches.find(Boolean)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** What the author wrote below the subject, without trailers. */
export function bodyOf({ subject, message }: Message): string {
  return reasonInMessage({ subject, message: message.replace(MERGE_REQUEST_LINE, '') }) ?? '';
}

/** A commit's message as a result. `pr` is for a commit whose own message does not name its pull request. */
export function messageJson(
  commit: Message & Pick<Commit, 'sha' | 'authorDate'>,
  extra: { pr?: number | undefined; reason?: string | undefined } = {},
): MessageResult {
  const { sha, subject } = commit;
  const pr = pullRequestOf(commit) ?? extra.pr;
  return {
    sha,
    subject,
    body: bodyOf(commit),
    date: authorDay(commit),
    ...(pr !== undefined && { pr }),
    ...(extra.reason && { reason: extra.reason }),
  };
}
