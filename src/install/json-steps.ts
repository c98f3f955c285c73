import { applyEdits, type JSONPath, modify, type ParseError, parse } from 'jsonc-parser';
import type { Step } from '../core/setup.ts';
import { type Repo, statePath } from '../git/repo.ts';
import { isObject, tableAt } from '../system/collections.ts';
import { decode, editBytes } from '../system/encoding.ts';
import { attempt, UserError } from '../system/errors.ts';
import { insideRoot, readBytes, readJsonIfValid } from '../system/read-files.ts';
import { lineAt } from '../system/text.ts';
import { removeAndTidy, writeFile } from '../system/write-files.ts';
import { removeKeepingComments, setKeepingComments } from './json-comments.ts';
import { setTidily } from './json-layout.ts';
import { applySteps, trackedLabel } from './steps.ts';

const NO_SETTINGS = /^\s*\{\s*(?:"version":\s*1\s*)?\}\s*$/;

/** Values to set; undefined removes one, and an index of -1 appends. */
export type JsonEdits = (value: Record<string, unknown>) => [path: JSONPath, value: unknown][];

/** Edits someone else's JSON file in place. JSON has no comments to mark our part with, so the old text is saved for `uninstall`. */
export function jsonStep(repo: Repo, path: string, change: string, edits: JsonEdits): Step[] {
  const absolute = insideRoot(repo.root, path);
  const before = readBytes(absolute, path);
  const after = editJson(path, before, edits);
  if (before?.equals(after)) return [];
  const apply = async () => {
    // An earlier step may have edited the same file.
    if (before && !readBytes(absolute)?.equals(before))
      return applySteps(jsonStep(repo, path, change, edits));
    const [earlier, current] = [tableAt(readJsonIfValid(undoFile(repo, path))), before?.toString('base64')];
    // After an upgrade, the text to go back to is still the one from before the first install.
    const undo = {
      before: current && earlier.after === current ? earlier.before : current,
      after: after.toString('base64'),
    };
    await writeFile(undoFile(repo, path), JSON.stringify(undo));
    await writeFile(absolute, after, { label: path });
  };
  return [{ target: path, change, commit: true, apply }];
}

/** Restores the old text if nobody has edited the file since, and otherwise removes just our part. With `prune`, the lists and objects that this leaves empty go too, and so may the file. */
export function jsonRemovalStep(repo: Repo, path: string, edits: JsonEdits, { prune = false } = {}): Step[] {
  const absolute = insideRoot(repo.root, path);
  const current = readBytes(absolute, path);
  if (!current || !decode(path, current).text.includes('loghooks')) return [];
  const label = trackedLabel(path, 'our part removed');
  const undo = tableAt(readJsonIfValid(undoFile(repo, path)));
  let original = current;
  const removal = [{ ...label, apply: () => removeAndTidy(absolute, repo.root) }];
  if (undo.after === current.toString('base64')) {
    if (typeof undo.before !== 'string') return removal;
    original = Buffer.from(undo.before, 'base64');
  }
  const after = editJson(path, original, edits, prune);
  if (prune && !after.equals(original) && NO_SETTINGS.test(decode(path, after).text)) return removal;
  const apply = () =>
    readBytes(absolute)?.equals(current)
      ? writeFile(absolute, after, { label: path })
      : applySteps(jsonRemovalStep(repo, path, edits, { prune }));
  return after.equals(current) ? [] : [{ ...label, apply }];
}

export function editJson(path: string, bytes: Buffer | undefined, edits: JsonEdits, prune = false): Buffer {
  return editBytes(path, bytes, (given) => {
    let text = given?.trim() ? given : '{}\n';
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    const remedy = 'Nothing was changed. Correct it, then try again.';
    if (errors.length > 0 || !isObject(value)) {
      const line = lineAt(text, errors[0]?.offset ?? 0);
      throw new UserError(`${path}:${line}: not a valid JSON object.`, remedy);
    }
    const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const formattingOptions = {
      insertSpaces: indent[0] === ' ',
      tabSize: indent.length,
      eol: text.includes('\r\n') ? '\r\n' : '\n',
    };
    for (const [keys, next] of edits(value)) {
      const changes = attempt(() => modify(text, keys, next, { formattingOptions }));
      const name = keys.filter((key) => key !== -1).join('.');
      if (!changes) throw new UserError(`${path}: "${name}" has an unexpected type.`, remedy);
      const { eol } = formattingOptions;
      if (next === undefined) text = removeKeepingComments(text, keys, prune);
      else
        text =
          setTidily(text, keys, next, indent, eol) ??
          setKeepingComments(text, keys, next, indent, eol) ??
          applyEdits(text, changes);
    }
    return text;
  });
}

function undoFile(repo: Repo, path: string): string {
  return statePath(repo, 'undo', encodeURIComponent(path));
}
