import type { Citation, CitedCommit } from '../format.ts';
import { findShas } from './citations.ts';
import type { Line } from './lines.ts';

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
