import type { Commit } from '../git/commits.ts';
import { fold, oneLine, splitLines } from '../system/text.ts';
import { parseSubject, withoutWaiver } from './commit-message.ts';
import { hasNoWords } from './markdown/prose.ts';

// What tools and conventions add to a message, wherever it stands.
const ADDED_LINES = [
  /^[\w-]+-(?:by|id|on|to|with): /i,
  /^\(cherry picked from commit \w+\)$/,
  /^This reverts commit \w+\.$/,
  /^(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?|refs?|references|see|related(?: to)?|part of):?(?:,? (?:and )?(?:[\w./-]*#\d+|[A-Z][A-Z\d]+-\d+|https?:\S+))+\.?$/i,
  /^Fixes: [0-9a-f]{7,} /,
  /^\W{0,4}Generated with \[/,
];
const KEY_AND_VALUE = /^([A-Za-z][\w-]*): +(\S.*)$/;

/** The reason that a commit's body gives, as it stands but for its trailers. Undefined if it gives none. */
export function reasonInMessage({
  subject,
  message,
}: Pick<Commit, 'subject' | 'message'>): string | undefined {
  const [, ...paragraphs] = splitLines(withoutWaiver(message))
    .join('\n')
    .trim()
    .split(/\n(?:[ \t]*\n)+/);
  const kept = paragraphs.map(withoutTrailers).filter(Boolean);
  const reason = kept.join('\n\n').replace(/^\n+/, '').trimEnd();
  if (reason === '') return undefined;
  const words = (text: string) => fold(text.replace(/[^\p{L}\p{N}]+/gu, ' '));
  const repeatsSubject = [subject, parseSubject(subject).summary].map(words).includes(words(reason));
  return hasNoWords(reason) || repeatsSubject ? undefined : reason;
}

function withoutTrailers(paragraph: string): string {
  const isAdded = (line: string) =>
    line.length < 1000 && ADDED_LINES.some((pattern) => pattern.test(line.trimEnd()));
  // An indented line continues the trailer above it.
  const items = paragraph.split(/\n(?![ \t])/);
  const isBlock = items.every((item) => isAdded(item) || KEY_AND_VALUE.test(oneLine(item)));
  if (isBlock) return items.filter((item) => !isAdded(item) && isSentence(item)).join('\n');
  return paragraph
    .split('\n')
    .filter((line) => !isAdded(line))
    .join('\n');
}

/** "Why: the bank drops connections" has the form of a trailer, but is the author's reason. */
function isSentence(item: string): boolean {
  const [, key = '', value = ''] = KEY_AND_VALUE.exec(oneLine(item)) ?? [];
  if (/^(?:why|reason|because|motivation|cause|problem)$/i.test(key)) return true;
  const words = value.split(' ').filter((word) => /^\p{L}+\p{P}?$/u.test(word));
  return !key.includes('-') && words.length > 2 && !/<\S+@\S+>/.test(value);
}
