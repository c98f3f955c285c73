import type { LogFile } from '../../../core/format.ts';
import { ALLOW_MARK } from '../../../core/lint/secrets.ts';
import { lineAt } from '../../../system/text.ts';

export const KINDS = ['require', 'forbid'] as const;

/** A text that one of some files must have, or that none of them may have. */
export interface Condition {
  kind: (typeof KINDS)[number];
  text: string;
  files: string[];
}

export type Pattern = Pick<Condition, 'kind' | 'text'>;

const TRAILING_MARK = new RegExp(`(?<=.)(?:<!--)?${ALLOW_MARK}(?:-->)?$`);

export function withoutSpace(text: string): string {
  return text.replace(/\s+/g, '');
}

/** What is looked for. The mark that excuses a line from the secret scan is no part of it. */
export function wantedText({ text }: Pattern): string {
  return withoutSpace(text).replace(TRAILING_MARK, '');
}

export function hasText(file: LogFile, pattern: Pattern): boolean {
  return withoutSpace(file.text).includes(wantedText(pattern));
}

/** 0 if it holds. A forbidden text counts once for each file, so that its spread is a new fault. */
export function countFaults(pattern: Pattern, files: readonly LogFile[]): number {
  const count = files.filter((file) => hasText(file, pattern)).length;
  return pattern.kind === 'forbid' ? count : Number(count === 0);
}

/** The line on which the text begins, or 1 if the file lacks it. */
export function lineOfText({ text }: LogFile, pattern: Pattern): number {
  let left = withoutSpace(text).indexOf(wantedText(pattern));
  if (left === -1) return 1;
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    left -= word.length;
    if (left < 0) return lineAt(text, index);
  }
  return 1;
}

export function describePattern({ kind, text }: Pattern): string {
  return `${kind}s \`${text}\``;
}
