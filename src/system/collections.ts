export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Pairs items one to one by the first key, then what is left by the next, and so on. */
export function pairUp<T>(
  some: readonly T[],
  others: readonly T[],
  keys: ((item: T) => string | undefined)[],
): Map<T, T> {
  const pairs = new Map<T, T>();
  const free = new Set(others);
  for (const key of keys) {
    const byKey = groupBy(free, key);
    byKey.delete(undefined);
    for (const item of some) {
      const partner = pairs.has(item) ? undefined : byKey.get(key(item))?.shift();
      if (partner) pairs.set(item, partner);
      if (partner) free.delete(partner);
    }
  }
  return pairs;
}

/** The single item of a list, or undefined if there are none or several. */
export function only<T>(items: readonly T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** Returns a function that starts each piece of work once the one before it has ended, however that ended. */
export function oneAtATime(): <T>(work: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Walks into parsed data, and gives an empty table where the path ends early. */
export function tableAt(value: unknown, ...keys: string[]): Record<string, unknown> {
  const found = keys.reduce((current, key) => (isObject(current) ? current[key] : undefined), value);
  return isObject(found) ? found : {};
}

export function chunk<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/** The first item for each key. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return [...groupBy(items, keyOf).values()].flatMap((group) => group.slice(0, 1));
}

/** Computes the result for each argument once. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const results = new Map<K, V>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as V;
  };
}

export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** For a value that cannot be missing, where the type checker cannot see why. */
export function must<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('a value that must exist is missing');
  return value;
}
