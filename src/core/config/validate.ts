import * as v from 'valibot';
import { isObject } from '../../system/collections.ts';
import type { TextFile } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { lineAt } from '../../system/text.ts';

/** Checks settings against a schema. An error names the file, line and key. */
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
  const where = locateKey(file, keys);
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

/** The file and line of a key, as `path:line`. */
export function locateKey({ path, text }: TextFile, keys: string[]): string {
  let at = 0;
  for (const key of keys) {
    const found = [`"${key}"`, `${key}:`].map((form) => text.indexOf(form, at)).find((index) => index !== -1);
    at = found ?? at;
  }
  return `${path}:${lineAt(text, at)}`;
}
