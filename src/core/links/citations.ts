import { findUnreachable } from '../../git/commits.ts';
import { resolveCommits } from '../../git/objects.ts';
import type { RepoRoot } from '../../git/run.ts';
import { unique } from '../../system/collections.ts';
import type { CitedCommit } from '../facts.ts';
import type { Line } from '../markdown/lines.ts';
import type { Citation, LogRecord } from '../record.ts';
import type { Fingerprint } from './fingerprint-comment.ts';

export function isSha(text: string): boolean {
  return /^[0-9a-f]{7,64}$/i.test(text);
}

/** Whether two SHAs, either of them abbreviated, can be the same commit. */
export function sameSha(a: string, b: string): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

/** The SHAs that a record cites. */
export function citedShas(record: LogRecord): string[] {
  return unique(record.citations.filter((citation) => !citation.echo).map((citation) => citation.sha));
}

/** The SHAs in a part of a line, bare or in backticks. */
export function findShas(line: Line, from: number, to: number, extra: Partial<Citation>): Citation[] {
  return [...line.text.slice(from, to).matchAll(/`([0-9a-f]{7,64})`|\b([0-9a-f]{7,64})\b/gi)].map((match) => {
    const start = line.start + from + match.index;
    const sha = (match[1] ?? match[2] ?? '').toLowerCase();
    return { sha, line: line.number, start, end: start + match[0].length, ...extra };
  });
}

/** A SHA as a YAML scalar. One that some YAML reader would take for a number is quoted. */
export function yamlSha(sha: string): string {
  return /^(?:\d+(?:e\d+)?|0b[01]+)$/.test(sha) ? `"${sha}"` : sha;
}

const TOKEN = /(?<![\w=-])commits="?((?:[0-9a-f]{7,64}\b,?){1,1000})"?/gi;

/** How the free-text logs cite: `commits=<sha>,<sha>`. */
export function formatCommitToken(commits: readonly CitedCommit[]): string {
  return `commits=${commits.map(({ short }) => short).join(',')}`;
}

export function findCommitTokens(line: Line): Citation[] {
  if (line.fenced || !line.text.includes('commits=')) return [];
  return [...line.text.matchAll(TOKEN)].flatMap(({ 0: token, index }) =>
    findShas(line, index, index + token.length, { list: `${line.number}:${index}` }),
  );
}

export function withoutCommitTokens(text: string): string {
  return text.includes('commits=') ? text.replace(TOKEN, '').trim() : text;
}

/** One commit that one record cites. */
export interface Cited {
  record: LogRecord;
  /** As the record spells it. */
  sha: string;
  fingerprint: Fingerprint | undefined;
}

/** A fingerprint counts only while its SHA is cited: deleting a citation ends the link. */
export function citedBy(record: LogRecord): Cited[] {
  return citedShas(record).map((sha) => ({
    record,
    sha,
    fingerprint: record.fingerprints.find((fingerprint) => fingerprint.sha.startsWith(sha)),
  }));
}

/** The fullest spelling of a cited SHA. Seven digits can turn ambiguous as a repo grows. */
export function fullestSha({ sha, fingerprint }: Cited): string {
  return fingerprint?.sha ?? sha;
}

/** The SHAs that a record cites, each in its fullest spelling. */
export function fullestShas(record: LogRecord): string[] {
  return citedBy(record).map(fullestSha);
}

/** The commit object behind each citation that has one, whether or not a branch still reaches it. */
export async function findObjects(repo: RepoRoot, cited: readonly Cited[]): Promise<Map<Cited, string>> {
  const found = await resolveCommits(repo, cited.map(fullestSha));
  const objects = new Map<Cited, string>();
  for (const each of cited) {
    const sha = found.get(fullestSha(each));
    // A branch can have a name that looks like a SHA.
    if (sha?.startsWith(each.sha)) objects.set(each, sha);
  }
  return objects;
}

/** The citations whose commit one of the tips reaches. A rewritten commit stays in its author's clone, so existing is not enough. */
export async function findReached(
  repo: RepoRoot,
  cited: readonly Cited[],
  tips: readonly string[],
): Promise<Map<Cited, string>> {
  const objects = await findObjects(repo, cited);
  const unreachable = await findUnreachable(repo, unique(objects.values()), tips);
  return new Map([...objects].filter(([, sha]) => !unreachable.has(sha)));
}
