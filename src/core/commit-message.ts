import type { Commit } from '../git/commits.ts';
import type { Config } from './config/load.ts';
import { readsLikeFix } from './likely-fix.ts';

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

/** A conventional type decides. Without one the message is judged, by the team's patterns and then by ours. */
export function fixKind({ subject, message }: Pick<Commit, 'subject' | 'message'>, config?: Config): FixKind {
  const { type } = parseSubject(subject);
  if (type) return type === 'fix' ? 'declared' : 'no';
  const matches = (patterns: string[] = []) =>
    patterns.some((pattern) => new RegExp(pattern, 'im').test(message.slice(0, 4000)));
  if (matches(config?.fixDetection.exclude)) return 'no';
  return matches(config?.fixDetection.include) || readsLikeFix(message) ? 'likely' : 'no';
}

/** The reason that a commit's own message gives for having no record. */
export function waiverInMessage(message: string): string | undefined {
  const trailer = /^Devlog-Skip:[ \t]*(\S.*)$/im.exec(message)?.[1]?.trim();
  return trailer ?? (/\[skip devlog\]/i.test(message) ? '[skip devlog]' : undefined);
}

/** The message without what `waiverInMessage` finds. */
export function withoutWaiver(message: string): string {
  const rest = message.replace(/^Devlog-Skip:.*\n?/gim, '').replace(/[ \t]*\[skip devlog\]/gi, '');
  return `${rest.trim()}\n`;
}

/** A message's text, and the trailers in its last paragraph, such as `Signed-off-by: …`. */
export function splitTrailers(message: string): { text: string; trailers: string[] } {
  const whole = message.trimEnd();
  const start = whole.lastIndexOf('\n\n');
  const lines = whole.slice(start + 2).split('\n');
  const isTrailer = (line: string) => /^(?:[\w-]+: |\(cherry picked from commit )/.test(line);
  // A paragraph that starts like a commit's subject is the message of a squashed commit.
  if (start === -1 || !lines.every(isTrailer) || TYPES.test(lines[0] ?? ''))
    return { text: whole, trailers: [] };
  return { text: whole.slice(0, start).trimEnd(), trailers: lines };
}

/** Whether `rebase --autosquash` would join this commit with the one that it names. */
export function isFixupSubject(subject: string): boolean {
  return /^(?:fixup|squash|amend)! /.test(subject);
}
