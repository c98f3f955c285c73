// Teammates run different releases, so a key that this release does not know may be a newer one's, or a typo.

import { isObject, must } from '../../system/collections.ts';
import type { TextFile } from '../../system/encoding.ts';
import { attempt, UserError } from '../../system/errors.ts';
import { runContext, withRunContext } from '../../system/run-context.ts';
import { nearest, quoted } from '../../system/text.ts';
import type { Layer } from './find.ts';
import { locateKey } from './validate.ts';

const MAX_NAMED_KEYS = 5;

interface UnknownKey {
  file: TextFile;
  /** The path to the key, from the top of the settings. */
  keys: string[];
}

/** The layers with only the keys that the schema has. Any other is an error, unless this run takes a warning for it. */
export function dropUnknownKeys(schema: unknown, layers: readonly Layer[]): Layer[] {
  const unknown: UnknownKey[] = [];
  const known = layers.map(({ file, value }) => ({
    file,
    value: keepKnown(schema, value, [], (keys) => unknown.push({ file, keys })),
  }));
  const [first, ...others] = unknown;
  if (!first) return known;
  const { onUnknownKeys } = runContext();
  if (!onUnknownKeys)
    throw new UserError(
      `${describe(first)}.`,
      `Did you mean "${nearestKey(schema, first.keys)}"? If the key belongs to a newer release, update loghooks.`,
    );
  onUnknownKeys(describeIgnored(first, others));
  return known;
}

/** Whether `load` meets an unknown key in the config, whatever else is wrong with it. */
export function hasUnknownKeys(load: () => unknown): boolean {
  const warnings: string[] = [];
  attempt(() => withRunContext({ ...runContext(), onUnknownKeys: (text) => warnings.push(text) }, load));
  return warnings.length > 0;
}

function keepKnown(
  schema: unknown,
  value: unknown,
  parents: string[],
  onUnknown: (keys: string[]) => void,
): unknown {
  const entries = entriesOf(schema);
  if (!entries || !isObject(value)) return value;
  const kept: Record<string, unknown> = {};
  for (const [key, child] of Object.entries(value)) {
    if (Object.hasOwn(entries, key)) kept[key] = keepKnown(entries[key], child, [...parents, key], onUnknown);
    else onUnknown([...parents, key]);
  }
  return kept;
}

function describe({ file, keys }: UnknownKey): string {
  return `${locateKey(file, keys)}: unknown key ${quoted(keys.join('.'))}`;
}

function describeIgnored(first: UnknownKey, others: readonly UnknownKey[]): string {
  const named = others
    .slice(0, MAX_NAMED_KEYS - 1)
    .map(({ file, keys }) => `${quoted(keys.join('.'))} (${locateKey(file, keys)})`);
  if (others.length > named.length) named.push(`${others.length - named.length} more`);
  const also = named.length > 0 ? `, along with ${named.join(', ')}` : '';
  return `${describe(first)} is ignored${also}. Check the spelling, or update loghooks if a teammate runs a newer release.`;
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
  return Object.entries(entriesOf(schema) ?? {}).flatMap(([key, child]) => [
    { parent, key },
    ...keyPaths(child, parent ? `${parent}.${key}` : key),
  ]);
}

/** The schemas of an object's keys. Undefined for the schema of any other value. */
function entriesOf(schema: unknown): Record<string, unknown> | undefined {
  if (!isObject(schema)) return undefined;
  return isObject(schema.entries) ? schema.entries : entriesOf(schema.wrapped);
}
