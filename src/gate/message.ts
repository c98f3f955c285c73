import type { Commit } from '../git/commits.ts';

export type FixKind = 'declared' | 'likely' | 'no';

export interface Conventional {
  type: string | undefined;
  scopes: string[];
  /** The subject without its prefix. */
  summary: string;
}

const TYPES =
  /^(feat|fix|refactor|perf|chore|docs|test|build|ci|style|revert)(?:\(([^()]*)\))?!?:\s+(\S.*)$/i;

export function parseSubject(subject: string): Conventional {
  const [, type, scope = '', summary = subject] = TYPES.exec(subject) ?? [];
  const scopes = scope.split(',').map((part) => part.trim());
  return { type: type?.toLowerCase(), scopes: scopes.filter(Boolean), summary };
}

export function fixKind(commit: Pick<Commit, 'subject'>): FixKind {
  return parseSubject(commit.subject).type === 'fix' ? 'declared' : 'no';
}

/** The reason that a commit's own message gives for having no record. */
export function waiverInMessage(message: string): string | undefined {
  const trailer = /^Devlog-Skip:[ \t]*(\S.*)$/im.exec(message)?.[1]?.trim();
  return trailer ?? (/\[skip devlog\]/i.test(message) ? '[skip devlog]' : undefined);
}
