import { tableAt } from '../../system/collections.ts';
import { attempt } from '../../system/errors.ts';
import type { FileUse, Replacement } from './edits.ts';
import { isPatch, readPatch } from './patch.ts';

/** The files that a tool call reads or changes. Each agent has its own names for the same arguments. */
export function readFileUses(given: unknown, deletes: boolean): FileUse[] {
  const parsed: unknown = typeof given === 'string' ? (attempt(() => JSON.parse(given)) ?? given) : given;
  const input = tableAt(parsed);
  const patch = [parsed, input.command, input.input, input.patch].flat().find(isPatch);
  if (patch) return readPatch(patch);
  const path = textAt(input, 'file_path', 'filePath', 'absolute_path', 'path', 'target_file');
  if (!path) return [];
  const content = deletes ? '' : textAt(input, 'content', 'contents', 'file_text');
  const replacements: Replacement[] = [];
  for (const each of Array.isArray(input.edits) ? input.edits : [input]) {
    const edit = tableAt(each);
    const old = textAt(edit, 'old_string', 'old_str', 'oldString');
    const next = textAt(edit, 'new_string', 'new_str', 'newString') ?? '';
    const all = Boolean(edit.replace_all || edit.allow_multiple) || Number(edit.expected_replacements) > 1;
    if (old) replacements.push({ old, next, all });
  }
  return [{ path, content, replacements }];
}

function textAt(table: Record<string, unknown>, ...keys: string[]): string | undefined {
  return keys
    .map((key) => table[key])
    .find((value) => typeof value === 'string')
    ?.replaceAll('\r\n', '\n');
}
