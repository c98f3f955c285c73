import type { Command } from 'commander';
import { repeated } from '../../../cli/define.ts';
import { uniqueBy } from '../../../system/collections.ts';
import { oneLine } from '../../../system/text.ts';
import { requireText } from '../../../write/answers.ts';
import type { Pattern } from './match.ts';
import { KINDS, wantedText } from './match.ts';

export type PatternOptions = Partial<Record<Pattern['kind'], string[]>>;

export function patternFlags(command: Command): Command {
  return command
    .option(
      '--require <text>',
      'block a push that removes this text, which the fix added; repeatable',
      repeated,
    )
    .option(
      '--forbid <text>',
      'block a push that brings back this text, which the fix removed; repeatable',
      repeated,
    );
}

/** Refuses an empty text or a secret, before any message could repeat it. */
export async function readPatterns(options: PatternOptions): Promise<Pattern[]> {
  const patterns: Pattern[] = [];
  for (const kind of KINDS) {
    for (const typed of options[kind] ?? []) {
      // The text is scanned both as it was typed and as the one line that is stored.
      const text = await requireText(`--${kind}`, oneLine(await requireText(`--${kind}`, typed)));
      patterns.push({ kind, text });
    }
  }
  return uniqueBy(patterns, (pattern) => `${pattern.kind} ${wantedText(pattern)}`);
}
