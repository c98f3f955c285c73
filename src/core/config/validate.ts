import * as v from 'valibot';
import { isObject } from '../../system/collections.ts';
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
  if (issue.expected === 'never') {
    const parents = keys.slice(0, -1);
    const meant = nearestKey(schema, parents, keys.at(-1) ?? '');
    throw new UserError(`${where}: unknown key ${quoted(keys.join('.'))}.`, `Did you mean "${meant}"?`);
  }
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

function nearestKey(schema: unknown, parents: string[], key: string): string {
  const all = keyPaths(schema);
  const misplaced = all.find((path) => path.at(-1) === key);
  if (misplaced) return misplaced.join('.');
  const siblings = all.filter((path) => path.slice(0, -1).join('.') === parents.join('.'));
  return [
    ...parents,
    nearest(
      key,
      siblings.map((path) => path.at(-1) ?? ''),
    ),
  ].join('.');
}

function keyPaths(schema: unknown): string[][] {
  if (!isObject(schema)) return [];
  if (!isObject(schema.entries)) return keyPaths(schema.wrapped);
  return Object.entries(schema.entries).flatMap(([key, child]) => [
    [key],
    ...keyPaths(child).map((path) => [key, ...path]),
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
