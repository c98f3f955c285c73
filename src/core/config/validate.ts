import * as v from 'valibot';
import { isObject, must } from '../../system/collections.ts';
import type { TextFile } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { lineAt, nearest, quoted } from '../../system/text.ts';

/** Checks settings against a schema. An error names the file, line and key, and the nearest valid spelling. */
export function validate<S extends v.GenericSchema>(
  schema: S,
  value: unknown,
  file: TextFile,
): v.InferOutput<S> {
  if (!isObject(value)) {
    throw new UserError(`${file.path}:1: the settings must be an object.`, 'Write them as { "key": value }.');
  }
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const keys = (issue.path ?? []).map((step) => step.key).filter((key) => typeof key === 'string');
  const where = `${file.path}:${findLine(file.text, keys)}`;
  if (issue.expected === 'never')
    throw new UserError(
      `${where}: unknown key ${quoted(keys.join('.'))}.`,
      `Did you mean "${nearestKey(schema, keys)}"?`,
    );
  throw new UserError(
    `${where}: "${keys.join('.')}" cannot be ${issue.received.slice(0, 60)}.`,
    issue.expected ? `Expected ${issue.expected.replace(/^\(|\)$/g, '')}.` : issue.message,
  );
}

/** Later layers win. Objects merge key by key; a list replaces a list. */
export function overlay(base: unknown, top: unknown): unknown {
  if (!isObject(base) || !isObject(top)) return top ?? base;
  const keys = [...Object.keys(base), ...Object.keys(top)];
  return Object.fromEntries(keys.map((key) => [key, overlay(base[key], top[key])]));
}

/** A key that stands in the wrong place, or else the sibling with the closest spelling. */
function nearestKey(schema: unknown, keys: string[]): string {
  const [all, parent, key] = [keyPaths(schema), keys.slice(0, -1).join('.'), must(keys.at(-1))];
  const misplaced = all.find((path) => path.key === key);
  const siblings = all.filter((path) => path.parent === parent).map((path) => path.key);
  const meant = misplaced ?? { parent, key: nearest(key, siblings) };
  return [meant.parent, meant.key].filter(Boolean).join('.');
}

function keyPaths(schema: unknown, parent = ''): { parent: string; key: string }[] {
  if (!isObject(schema)) return [];
  if (!isObject(schema.entries)) return keyPaths(schema.wrapped, parent);
  return Object.entries(schema.entries).flatMap(([key, child]) => [
    { parent, key },
    ...keyPaths(child, parent ? `${parent}.${key}` : key),
  ]);
}

function findLine(text: string, keys: string[]): number {
  let at = 0;
  for (const key of keys) {
    const found = [`"${key}"`, `${key}:`].map((form) => text.indexOf(form, at)).find((index) => index !== -1);
    at = found ?? at;
  }
  return lineAt(text, at);
}
