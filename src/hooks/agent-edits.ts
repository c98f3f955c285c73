import { toCode } from '../read/lines/edits.ts';
import type { Edit } from '../read/lines/fixed-lines.ts';
import { tableAt } from '../system/collections.ts';
import { attempt } from '../system/errors.ts';
import { readText } from '../system/read-files.ts';
/** The change that an agent's tool is about to make to a file, or has just made. Undefined for a tool that only reads. */
export function findAgentEdit(root: string, path: string, input: Record<string, unknown>): Edit | undefined {
  const onDisk = attempt(() => readText(root, path)?.text)?.replaceAll('\r\n', '\n') ?? '';
  if (typeof input.content === 'string') return toEdit(path, onDisk, input.content);
  const replacements = (Array.isArray(input.edits) ? input.edits : [input])
    .map((each) => tableAt(each))
    .filter(({ old_string }) => typeof old_string === 'string' && old_string !== '');
  if (replacements.length === 0) return undefined;
  let [before, after] = [onDisk, onDisk];
  for (const { old_string, new_string = '', replace_all } of replacements) {
    const [old, next] = [
      String(old_string).replaceAll('\r\n', '\n'),
      String(new_string).replaceAll('\r\n', '\n'),
    ];
    const replace = (text: string, from: string, to: string) =>
      replace_all ? text.replaceAll(from, () => to) : text.replace(from, () => to);
    if (after.includes(old)) after = replace(after, old, next);
    // The edit is made already, so the earlier text is put together from it.
    else before = next && before.includes(next) ? replace(before, next, old) : `${before}\n${old}`;
  }
  return toEdit(path, before, after);
}

function toEdit(path: string, beforeText: string, afterText: string): Edit | undefined {
  const [before, after] = [toCode(Buffer.from(beforeText)), toCode(Buffer.from(afterText))];
  return before && after && { path, before, after };
}
