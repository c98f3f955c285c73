// The blocks of a user's text, laid out as Prettier would. What is no paragraph, plain list or code fence goes into
// a fence of its own, which no tool looks into and which `readBlocks` takes off again.

import { splitLines } from '../../system/text.ts';
import { escapeLine, unescapeLine } from './inline.ts';

export interface TextBlock {
  kind: 'paragraph' | 'list' | 'fence';
  text: string;
}

/** A link definition that nothing refers to. It shows as nothing, and unlike an HTML comment it is valid MDX. */
export const HIDDEN_LINE = '[//]: # "loghooks';
const AS_TYPED = 'text as-typed';
const FENCE = /^(`{3,}|~{3,}) ?((?![\w+#.-]*-vue)[a-z][\w+#.-]*(?: [\w=."/-]+)*)?$/i;
const ITEM = /^( {0,3})([-*]|[1-9]\d{0,7}\.) {1,3}(?=\S)/;
/** A line that means something by its place: indented, in columns, in a table, quoted, or an item. */
const PLACED = /^(?:\s|[|>]|[-*+] |\d+[.)] |[-: ]*\|[-:| ]*$)|\t|\S {3}/;
/** Prettier rewrites code in the languages that it knows, but only under their lower-case names. */
const UNFORMATTED =
  /^(?:sh|bash|zsh|shell|console|text|txt|log|diff|python|py|ruby|go|rust|c|cpp|java|kotlin|swift|sql|toml|ini|xml|mermaid)(?: |$)/;
const MAX_DEPTH = 2;

/** A formatter may have changed its quotes. */
export function isHiddenLine(line: string): boolean {
  return line[0] === '[' && /^\[\/\/\]:\s#\s["'(]loghooks\b/.test(line);
}

/** With `inItem`, the text is for one entry of a list or log: it has no lists of its own, and one paragraph between fences. */
export function writeBlocks(text: string, inItem = false): TextBlock[] {
  const blocks: TextBlock[] = [];
  for (const { lines, info } of splitBlocks(text)) {
    const parts = info === undefined ? layOut(lines, inItem) : [fence(lines, info)];
    for (const part of parts ?? [fence(lines, AS_TYPED)]) {
      const last = blocks.at(-1);
      const isItem = ITEM.test(unescapeLine(part.text));
      if (inItem && last?.kind === 'paragraph' && part.kind === 'paragraph')
        last.text += `${isItem ? '\\' : ''}\n${part.text}`;
      else blocks.push(part);
    }
  }
  return blocks;
}

export function joinBlocks(blocks: readonly TextBlock[]): string {
  return blocks.map(({ text }, index) => keptApart(blocks[index - 1]?.text ?? '', text)).join('\n\n');
}

/** A block for below another text. Prettier would renumber a list that joins the one above it. */
export function keptApart(above: string, block: string): string {
  const first = /^(\d+)\. /.exec(block)?.[1];
  if (!first) return block;
  const last = /^(\d+)\. /.exec(splitLines(above).findLast((line) => /^\S/.test(line)) ?? '')?.[1];
  return last && Number(last) + 1 !== Number(first) ? `${HIDDEN_LINE}"\n\n${block}` : block;
}

/** Prettier indents the further lines of a task so far that they would read back as code, so its box is escaped. */
export function listItem(mark: string, body: string): string {
  const text = body.replace(/^(?=\[[ x]\] .*\n(?! *(?:- |1\. |```)))/, '\\');
  return mark + text.replace(/\n(?!\n)/g, `\n${' '.repeat(mark.length)}`);
}

/** The text that `writeBlocks` was given. */
export function readBlocks(text: string): string {
  const lines = text.split('\n');
  const result: string[] = [];
  const closeOf = fenceCloser(lines);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const [, marker, info = ''] = /^ *(`{3,}(?=[^`]*$)|~{3,})(.*)/.exec(line) ?? [];
    const close = marker ? closeOf(index, marker) : undefined;
    if (close !== undefined) {
      const code = lines.slice(index + 1, close).join('\n');
      const opener = line.replace(/(?<=`)[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
      result.push(info === AS_TYPED ? code : [opener, ...lines.slice(index + 1, close + 1)].join('\n'));
      index = close;
    } else {
      const isBreak = lines[index + 1] && /(?<!\\)(?:\\\\)*\\$/.test(line);
      result.push(unescapeLine(isBreak ? line.slice(0, -1) : line));
    }
  }
  return result.join('\n');
}

/** Runs of lines between blank ones, and the insides of fences, which have an `info`. */
function splitBlocks(text: string): { lines: string[]; info?: string }[] {
  const lines = splitLines(text).map((line) => line.trimEnd());
  const closeOf = fenceCloser(lines);
  const blocks: ReturnType<typeof splitBlocks> = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const [, marker, info = ''] = FENCE.exec(line) ?? [];
    const close = marker && info !== AS_TYPED ? closeOf(index, marker) : undefined;
    const last = blocks.at(-1);
    if (close !== undefined) {
      const language = UNFORMATTED.test(info) ? info : info.replace(/^./, (letter) => letter.toUpperCase());
      blocks.push({ lines: lines.slice(index + 1, close), info: language });
      index = close;
    } else if (line === '') continue;
    else if (!last || last.info !== undefined) blocks.push({ lines: [line] });
    else if (lines[index - 1] !== '') last.lines.push(line);
    // Indented code may have blank lines in it.
    else if (/^\s/.test(line) && /^\s/.test(last.lines[0] ?? '') && !ITEM.test(line))
      last.lines.push('', line);
    else blocks.push({ lines: [line] });
  }
  return blocks;
}

/** Finds the line that closes a fence. A search that failed is not repeated, which keeps the time linear. */
function fenceCloser(lines: readonly string[]) {
  const unclosed = new Set<string>();
  return (open: number, marker: string): number | undefined => {
    const indent = (lines[open] ?? '').indexOf(marker);
    const end = new RegExp(`^ {0,${indent + 3}}${marker}${marker[0]}*$`);
    for (let index = open + 1; index < lines.length && !unclosed.has(end.source); index++)
      if (end.test(lines[index] ?? '')) return index;
    unclosed.add(end.source);
    return undefined;
  };
}

/** Undefined if these lines are not a paragraph, a list, or the one above the other. */
function layOut(lines: string[], inItem: boolean): TextBlock[] | undefined {
  const [only = ''] = lines;
  if (lines.length === 1 && !ITEM.test(only) && !/^(?: {4}|\t)/.test(only))
    return [{ kind: 'paragraph', text: escapeLine(only.trimStart()) }];
  const parts = splitAtList(lines, 0);
  if (!parts) return undefined;
  if (inItem) {
    const breakBefore = (line = '') => (ITEM.test(line.trimStart()) ? '\\' : '');
    const flat = lines.map((line, index) => escapeLine(line.trimStart()) + breakBefore(lines[index + 1]));
    const isNested = lines.some((line) => /^\s/.test(line) && ITEM.test(line.trimStart()));
    return isNested && lines.length > 1 ? undefined : [{ kind: 'paragraph', text: flat.join('\n') }];
  }
  return parts;
}

function splitAtList(lines: string[], depth: number): TextBlock[] | undefined {
  const found = lines.findIndex((line) => ITEM.test(line));
  const [words, items] = found === -1 ? [lines, []] : [lines.slice(0, found), lines.slice(found)];
  const flush = depth > 0 ? words.map((line) => line.replace(/^ {1,3}/, '')) : words;
  if (flush.some((line) => line === '' || PLACED.test(line) || (depth > 0 && FENCE.test(line))))
    return undefined;
  const blocks: TextBlock[] =
    flush.length > 0 ? [{ kind: 'paragraph', text: flush.map(escapeLine).join('\n') }] : [];
  if (items.length === 0) return blocks;
  const text = depth < MAX_DEPTH ? writeList(items, depth) : undefined;
  return text === undefined ? undefined : [...blocks, { kind: 'list', text }];
}

/** Undefined unless all items have one bullet or count up by one, since Prettier would change any other marks. */
function writeList(lines: string[], depth: number): string | undefined {
  const [, indent = '', first = ''] = ITEM.exec(lines[0] ?? '') ?? [];
  const start = Number.parseInt(first, 10);
  if (depth > 0 && start > 1) return undefined;
  const items: string[][] = [];
  let width = 0;
  for (const line of lines) {
    const [lead, ownIndent, mark] = ITEM.exec(line) ?? [];
    if (lead && ownIndent === indent) {
      if (mark !== (start ? `${start + items.length}.` : first)) return undefined;
      items.push([line.slice(lead.length)]);
      width = lead.length;
    } else if (lead && !ownIndent) return undefined;
    else items.at(-1)?.push(line.slice(Math.min(width, line.search(/[^ ]|$/))));
  }
  const written: string[] = [];
  for (const [index, item] of items.entries()) {
    const blocks = splitAtList(item, depth + 1);
    if (blocks?.[0]?.kind !== 'paragraph') return undefined;
    const mark = start ? `${start + index}. ` : '- ';
    const body = blocks.map(({ text }) => text).join('\n');
    written.push(listItem(mark, body));
  }
  return written.join('\n');
}

function fence(lines: string[], info: string): TextBlock {
  const code = lines.join('\n');
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const marker = '`'.repeat(longest + 1);
  return { kind: 'fence', text: `${marker}${info}\n${code}\n${marker}` };
}
