import type { Draft, LogFormat } from '../../../core/format.ts';
import { must } from '../../../system/collections.ts';
import { contentOf } from '../content.ts';
import { parseDebugLog } from '../parse.ts';
import { keyOf } from './entry-key.ts';
import { newGuardFile } from './file.ts';
import type { Condition } from './match.ts';

/** The format, writing these guards along with the next entry, so that one commit has both or neither. */
export function withGuards(format: LogFormat, conditions: readonly Condition[]): LogFormat {
  if (conditions.length === 0) return format;
  const compose = (draft: Draft) => {
    const edits = [format.compose(draft)].flat();
    const { path, apply, title = '' } = must(edits[0]);
    const entriesOf = (text = '') => parseDebugLog({ path, text }).entries;
    const before = entriesOf(draft.read(path)).map(contentOf);
    const written = entriesOf(apply(draft.read(path))).findLast(
      (entry, index) => contentOf(entry) !== before[index],
    );
    const entry = keyOf(must(written));
    return [
      ...edits,
      ...conditions.map((condition) =>
        newGuardFile({ entry, condition, ends: [], reason: undefined }, title),
      ),
    ];
  };
  return { ...format, compose };
}
