import { type Document, parseDocument, visit } from 'yaml';
import { lineAt } from './text.ts';

const MAX_LENGTH = 256 * 1024;
const MAX_DEPTH = 64;
export const MAX_ALIASES = 100;

export type YamlResult = { document: Document.Parsed } | { error: string; line: number };

/** Parses YAML within limits that keep a hostile or damaged file from stalling a hook. */
export function parseYaml(text: string, schema: 'core' | 'failsafe'): YamlResult {
  if (text.length > MAX_LENGTH)
    return { error: `the YAML is over the limit of ${MAX_LENGTH / 1024} KB`, line: 1 };
  const deep = findDeepNesting(text);
  if (deep !== undefined) {
    return { error: `the YAML nests deeper than the limit of ${MAX_DEPTH} levels`, line: lineAt(text, deep) };
  }
  // The library's own check for repeated keys takes quadratic time.
  const document = parseDocument(text, { schema, prettyErrors: false, uniqueKeys: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error) return { error: error.message.split(/: |\n/)[0] ?? '', line: lineAt(text, error.pos[0]) };
  return findFault(document, text) ?? { document };
}

function findFault(document: Document.Parsed, text: string): YamlResult | undefined {
  let aliases = 0;
  let repeated: number | undefined;
  visit(document, {
    Alias() {
      aliases++;
    },
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (seen.has(String(key))) repeated ??= (key as { range?: number[] } | null)?.range?.[0] ?? 0;
        seen.add(String(key));
      }
    },
  });
  if (repeated !== undefined) return { error: 'a key is repeated', line: lineAt(text, repeated) };
  if (aliases > MAX_ALIASES)
    return { error: `the YAML is over the limit of ${MAX_ALIASES} aliases`, line: 1 };
  return undefined;
}

function findDeepNesting(text: string): number | undefined {
  let depth = 0;
  for (const match of text.matchAll(/[[\]{}]/g)) {
    depth = '[{'.includes(match[0]) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_DEPTH) return match.index;
  }
  return new RegExp(`^[ ?:-]{${MAX_DEPTH * 4}}`, 'm').exec(text)?.index;
}
