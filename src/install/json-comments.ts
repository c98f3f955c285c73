// The library's own edits drop the comments next to a value that they remove, and lay out what they add unlike Prettier.
import { findNodeAtLocation, type JSONPath, type Node, parseTree } from 'jsonc-parser';
import { must } from '../system/collections.ts';
import { setTidily } from './json-layout.ts';

/** Sets a value in a file that has comments or trailing commas. Undefined if they are in the way. */
export function setKeepingComments(
  text: string,
  keys: JSONPath,
  value: unknown,
  indent: string,
  eol: string,
): string | undefined {
  const root = parseTree(text);
  if (!root) return undefined;
  const firstMissing = keys.findIndex((_, index) => !findNodeAtLocation(root, keys.slice(0, index + 1)));
  const depth = firstMissing < 0 ? keys.length - 1 : firstMissing;
  const holder = must(findNodeAtLocation(root, keys.slice(0, depth)));
  const margin = eol + indent.repeat(depth);
  const source = sourceOf(text, holder);
  const last = holder.children?.at(-1);
  if (firstMissing < 0 || (last && !source.includes('\n'))) {
    const tidy = setTidily(source, keys.slice(depth), value, indent, margin);
    return tidy && text.slice(0, holder.offset) + tidy + text.slice(endOf(holder));
  }

  // The value is laid out at the same depth in an empty document, and taken from there.
  const alone = must(
    setTidily(
      '{}',
      keys.map((key) => (typeof key === 'number' ? -1 : key)),
      value,
      indent,
      eol,
    ),
  );
  const path = keys.slice(0, depth + 1).map((key) => (typeof key === 'number' ? 0 : key));
  const item = sourceOf(alone, withKey(must(findNodeAtLocation(must(parseTree(alone)), path))));

  const close = endOf(holder) - 1;
  const hasTrailingComma = last && findComma(text, endOf(last), close) !== undefined;
  let head = text.slice(0, close).trimEnd();
  if (last && !hasTrailingComma) head = `${head.slice(0, endOf(last))},${head.slice(endOf(last))}`;
  return `${head}${margin}${indent}${item}${hasTrailingComma ? ',' : ''}${margin}${text.slice(close)}`;
}

/** Removes a value and its comma, and no comment outside it. With `prune`, also what held nothing else. */
export function removeKeepingComments(text: string, keys: JSONPath, prune: boolean): string {
  const found = findNodeAtLocation(must(parseTree(text)), keys);
  if (!found) return text;
  const node = withKey(found);
  const holder = must(node.parent);
  const [open, close] = [holder.offset + 1, endOf(holder) - 1];
  if (/^[\s,]*$/.test(text.slice(open, node.offset) + text.slice(endOf(node), close))) {
    if (prune && keys.length > 1) return removeKeepingComments(text, keys.slice(0, -1), prune);
    return text.slice(0, open) + text.slice(close);
  }
  const siblings = must(holder.children);
  const [previous, next] = [-1, 1].map((step) => siblings[siblings.indexOf(node) + step]);
  let [head, tail] = [text.slice(0, node.offset), text.slice(endOf(node))];
  const without = (part: string, index: number | undefined) =>
    index === undefined ? part : part.slice(0, index) + part.slice(index + 1);
  const ownComma = findComma(tail, 0, (next?.offset ?? close) - endOf(node));
  tail = without(tail, ownComma);
  if (ownComma === undefined && previous) head = without(head, findComma(text, endOf(previous), node.offset));
  if (/^[ \t]*\r?\n/.test(tail)) return head.replace(/(?:\r?\n)?[ \t]*$/, '') + tail;
  return next ? head + tail.replace(/^[ \t]+/, '') : head.replace(/[ \t]+$/, '') + tail;
}

/** The place of the comma between two values. */
function findComma(text: string, from: number, to: number): number | undefined {
  const between = text
    .slice(from, to)
    .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) => ' '.repeat(comment.length));
  return between.includes(',') ? from + between.indexOf(',') : undefined;
}

function withKey(node: Node): Node {
  return node.parent?.type === 'property' ? node.parent : node;
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function sourceOf(text: string, node: Node): string {
  return text.slice(node.offset, endOf(node));
}
