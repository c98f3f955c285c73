import { isAlias, isMap, isScalar, isSeq } from 'yaml';
import { lineAt, lineCounter } from '../../system/text.ts';
import { parseYaml } from '../../system/yaml.ts';
import { isSha, yamlSha } from '../links/citations.ts';
import type { Report } from '../lint/problems.ts';
import type { Citation } from '../record.ts';
import { insertAt, replaceSpan, type Splice, splice } from './edit.ts';

/** A scalar as it is written, so that `0192117` is never the number 192117. The span includes any quotes. */
export interface Scalar {
  text: string;
  line: number;
  start: number;
  end: number;
}

export interface Field {
  line: number;
  shape: 'scalar' | 'flow' | 'block' | 'other';
  values: Scalar[];
}

export interface Frontmatter {
  fields: Map<string, Field>;
  /** Where the closing `---` starts. */
  close: number;
  bodyStart: number;
  bodyLine: number;
  error?: { line: number; message: string };
}

/** Undefined if the file does not open with `---`. */
export function parseFrontmatter(source: string, allowShortcut = true): Frontmatter | undefined {
  const text = source.includes('\r') ? source.replace(/\r(?!\n)/g, '\n') : source;
  const start = /^\s*---[^\S\n]*\n/.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  const closing = /^(?:---|\.\.\.)[^\S\n]*(?:\n|$(?![\s\S]))/gm;
  closing.lastIndex = start;
  const end = closing.exec(text);
  if (!end) {
    const error = { line: 1, message: 'the frontmatter has no closing ---' };
    return { fields: new Map(), close: 0, bodyStart: 0, bodyLine: 1, error };
  }
  const yaml = text.slice(start, end.index).replaceAll('\u00a0', ' ');
  const firstLine = lineAt(text, start);
  const read = (allowShortcut && readPlain(yaml, start, firstLine)) || readYaml(yaml, start, firstLine);
  const bodyLine = lineAt(text, end.index) + 1;
  return { ...read, close: end.index, bodyStart: end.index + end[0].length, bodyLine };
}

export function scalarOf(frontmatter: Frontmatter | undefined, key: string): string {
  const field = frontmatter?.fields.get(key);
  return field?.shape === 'scalar' ? (field.values[0]?.text ?? '') : '';
}

/** The SHAs in a list field. */
export function citationsIn(source: string, field: Field | undefined): Citation[] {
  return (field?.values ?? [])
    .filter((value) => isSha(value.text))
    .map(({ text, line, start, end }) => {
      const bareYaml = !`"'`.includes(source.charAt(start));
      return { sha: text.toLowerCase(), line, start, end, list: 'frontmatter', bareYaml };
    });
}

/** Adds YAML scalars to a field that has at least one, in the style it is written in. */
export function extendList(source: string, field: Field, items: string[]): Splice[] {
  const last = field.values.at(-1);
  if (!last || items.length === 0) return [];
  if (field.shape === 'scalar') {
    return [{ ...last, text: `[${[source.slice(last.start, last.end), ...items].join(', ')}]` }];
  }
  if (field.shape === 'flow') {
    const start = source.lastIndexOf('\n', last.start) + 1;
    const [line, key] = /^(\w+): \[[^\r\n#]*\](?=[\r\n])/.exec(source.slice(start)) ?? [];
    if (!line || !key || fitsLine([line, ...items].join(', ')))
      return [insertAt(last.end, `, ${items.join(', ')}`)];
    const all = [...field.values.map((value) => source.slice(value.start, value.end)), ...items];
    return [{ start, end: start + line.length, text: `${key}:${yamlList(key, all)}` }];
  }
  const prefix = /[^\r\n]*$/.exec(source.slice(Math.max(0, last.start - 200), last.start))?.[0] ?? '';
  const end = last.end + source.slice(last.end).search(/[\r\n]/);
  return [insertAt(end, items.map((item) => `\n${prefix}${item}`).join(''))];
}

/** Sets a field that is absent, empty or one scalar, and keeps every other character. `value` is YAML. */
export function setField(source: string, key: string, value: string): string {
  const frontmatter = parseFrontmatter(source);
  const spaced = value.startsWith('\n') ? value : ` ${value}`;
  if (!frontmatter) return splice(source, [insertAt(0, `---\n${key}:${spaced}\n---\n${source && '\n'}`)]);
  const field = frontmatter.fields.get(key);
  const [old] = field?.values ?? [];
  if (old) return splice(source, [{ ...old, text: value }]);
  const empty =
    field &&
    new RegExp(`(?<=^["']?${key}["']?[ \\t]?:)[ \\t]*(?:\\[\\]|~|null|""|'')?(?=\\s)`, 'm').exec(
      source.slice(0, frontmatter.close),
    );
  if (empty) return replaceSpan(source, empty.index, empty.index + empty[0].length, spaced);
  return splice(source, [insertAt(frontmatter.close, `${key}:${spaced}\n`)]);
}

/** A text as a YAML scalar that every reader takes for that same text. */
export function yamlText(text: string): string {
  const plain = /^[A-Za-z][\w./-]*$/.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text);
  return plain ? text : `"${text.replace(/["\\\p{Cc}\p{Cs}\xa0\u2028\u2029]/gu, unicodeEscape)}"`;
}

/** The value of a list field. It is on one line if that fits, since Prettier would break a longer one. */
export function yamlList(key: string, items: readonly string[]): string {
  const flow = ` [${items.join(', ')}]`;
  return fitsLine(`${key}:${flow}`) ? flow : items.map((item) => `\n  - ${item}`).join('');
}

/** A character beyond Latin may take two columns. */
function fitsLine(line: string): boolean {
  return line.replace(/[\u1100-\uffff]/g, '..').length <= 80;
}

/** The line of a field, or the file's first if it has no such field. */
export function lineOfField(frontmatter: Frontmatter | undefined, key: string): number {
  return frontmatter?.fields.get(key)?.line ?? 1;
}

/** What follows `commits:`. */
export function yamlCommitList(shas: string[]): string {
  return shas.map((sha) => `\n  - ${yamlSha(sha)}`).join('') || ' []';
}

export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

type Fields = Pick<Frontmatter, 'fields' | 'error'>;

const ITEM = String.raw`(?:"[^"\\\n]*"|(?!null\b)\w(?:[\w.+/@-]|:(?=\w))*)`;
const PLAIN_LINE = new RegExp(`^(?:(\\w+):(?: (?:${ITEM}|\\[${ITEM}(?:, ${ITEM})*\\]))?|(  - )${ITEM})\\r?$`);
const ITEMS = new RegExp(ITEM, 'g');

/** The plain shape that nearly every entry has, read without the YAML library, which is 30 times slower. */
function readPlain(yaml: string, offset: number, firstLine: number): Fields | undefined {
  const fields = new Map<string, Field>();
  let listField: Field | undefined;
  let start = offset;
  for (const [index, text] of yaml.split('\n').slice(0, -1).entries()) {
    const [matched, key, dash] = (text.length < 1000 && PLAIN_LINE.exec(text)) || [];
    if (matched === undefined || (key ? fields.has(key) : !listField)) return undefined;
    const line = firstLine + index;
    const from = key ? key.length + 1 : (dash?.length ?? 0);
    const items = [...text.slice(from).matchAll(ITEMS)].map(({ 0: item, index: column }) => {
      const at = start + from + column;
      return {
        text: item.startsWith('"') ? item.slice(1, -1) : item,
        line,
        start: at,
        end: at + item.length,
      };
    });
    const values = items.filter((item) => item.text !== '');
    if (key) {
      const field: Field = { line, shape: text.startsWith(' [', from) ? 'flow' : 'scalar', values };
      fields.set(key, field);
      // Only a key with nothing after it can have list items below it.
      listField = items.length === 0 ? field : undefined;
    } else if (listField) {
      listField.shape = 'block';
      listField.values.push(...values);
    }
    start += text.length + 1;
  }
  return { fields };
}

function readYaml(yaml: string, offset: number, firstLine: number): Fields {
  const fields = new Map<string, Field>();
  const failed = (line: number, message: string) => ({
    fields,
    error: { line: firstLine + line - 1, message },
  });
  const result = parseYaml(yaml, 'failsafe');
  if ('error' in result) return failed(result.line, `the frontmatter is not valid YAML (${result.error})`);
  const { document } = result;
  if (document.contents === null) return { fields };
  if (!isMap(document.contents)) return failed(1, 'the frontmatter is not a list of "key: value" lines');
  const count = lineCounter(yaml);
  const lineOf = (at: number) => firstLine + count(at) - 1;
  const scalars = (node: unknown): Scalar[] => {
    const target = isAlias(node) ? node.resolve(document) : node;
    if (!isScalar(target) || !target.range || !target.value) return [];
    const [start, end] = target.range;
    if (/^(?:~|null)$/.test(yaml.slice(start, end))) return [];
    return [
      { text: String(target.value).trim(), line: lineOf(start), start: offset + start, end: offset + end },
    ];
  };
  for (const pair of document.contents.items) {
    if (!isScalar(pair.key)) continue;
    const line = lineOf(pair.key.range[0]);
    const node = isAlias(pair.value) ? pair.value.resolve(document) : pair.value;
    const key = String(pair.key.value);
    if (isSeq(node) && node.items.every((item) => isScalar(item) || isAlias(item)))
      fields.set(key, { line, shape: node.flow ? 'flow' : 'block', values: node.items.flatMap(scalars) });
    else
      fields.set(key, {
        line,
        shape: isSeq(node) || isMap(node) ? 'other' : 'scalar',
        values: scalars(node),
      });
  }
  return { fields };
}

/** Reports frontmatter that is absent or cannot be read, and returns whether its fields can be checked. */
export function checkFrontmatter(
  frontmatter: Frontmatter | undefined,
  keys: readonly string[],
  error: Report,
): frontmatter is Frontmatter {
  const fault = frontmatter?.error;
  if (!frontmatter) {
    const message = `There is no frontmatter. Open the file with ${keys.join(', ')} between --- lines.`;
    error(1, 'frontmatter', message);
  } else if (fault) {
    const message = `This file cannot be read: ${fault.message}. Correct it.`;
    error(fault.line, 'frontmatter', message, { field: 'syntax' });
  }
  return frontmatter !== undefined && !fault;
}
