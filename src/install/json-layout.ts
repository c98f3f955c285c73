import { applyEdits, findNodeAtLocation, type JSONPath, modify, type Node, parseTree } from 'jsonc-parser';
import { must } from '../system/collections.ts';
import { attempt } from '../system/errors.ts';

const WIDTH = 80;

/**
 * Sets a value, and lays out what holds it as Prettier does. The library's own formatting would also spread
 * the values next to it over several lines. Undefined if there are comments or trailing commas to keep.
 */
export function setTidily(text: string, keys: JSONPath, value: unknown, indent: string, eol: string) {
  const before = parseTree(text);
  if (!before || !attempt(() => JSON.parse(text))) return undefined;
  const edited = applyEdits(text, modify(text, keys, value, {}));
  const root = must(parseTree(edited));
  const sourceOf = (from: string, { offset, length }: Node) => from.slice(offset, offset + length);

  const print = (node: Node, path: JSONPath, column: number): string => {
    const source = sourceOf(edited, node);
    const old = findNodeAtLocation(before, path);
    const oldSource = old ? sourceOf(text, old) : '';
    if (!node.children || source === oldSource) return source;
    const margin = indent.repeat(path.length);
    const items = node.children.map((child, index) => {
      const [key, item] = child.type === 'property' ? (child.children ?? []) : [];
      const lead = key ? `${sourceOf(edited, key)}: ` : '';
      return lead + print(item ?? child, [...path, key?.value ?? index], (margin + indent + lead).length);
    });
    const isList = node.type === 'array';
    const [open, close] = isList ? '[]' : '{}';
    if (items.length === 0) return `${open}${close}`;
    const flat = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
    const mayBeFlat = isList || oldSource.startsWith('{ "');
    if (mayBeFlat && !flat.includes('\n') && column + flat.length < WIDTH) return flat;
    return `${open}${eol}${items.map((item) => margin + indent + item).join(`,${eol}`)}${eol}${margin}${close}`;
  };
  return edited.slice(0, root.offset) + print(root, [], 0) + edited.slice(root.offset + root.length);
}
