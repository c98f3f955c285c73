import { isAlias, isMap, isScalar, isSeq } from 'yaml';
import { lineAt, lineCounter } from '../../system/text.ts';
import { parseYaml } from '../../system/yaml.ts';
import { isSha, yamlSha } from '../links/citations.ts';
import type { Report } from '../lint/problems.ts';
import type { Citation } from '../record.ts';
import { type Splice, splice } from './edit.ts';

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
  if (field.shape === 'flow') return [{ start: last.end, end: last.end, text: `, ${items.join(', ')}` }];
  const prefix = /[^\r\n]*$/.exec(source.slice(Math.max(0, last.start - 200), last.start))?.[0] ?? '';
  const end = last.end + source.slice(last.end).search(/[\r\n]/);
  return [{ start: end, end, text: items.map((item) => `\n${prefix}${item}`).join('') }];
}

/** Sets a field that is absent, empty or one scalar, and keeps every other character. `value` is YAML. */
export function setField(source: string, key: string, value: string): string {
  const frontmatter = parseFrontmatter(source);
  const spaced = value.startsWith('\n') ? value : ` ${value}`;
  if (!frontmatter)
    return splice(source, [{ start: 0, end: 0, text: `---\n${key}:${spaced}\n---\n${source && '\n'}` }]);
  const field = frontmatter.fields.get(key);
  const [old] = field?.values ?? [];
  if (old) return splice(source, [{ ...old, text: value }]);
  const empty =
    field &&
    new RegExp(`(?<=^["']?${key}["']?[ \\t]?:)[ \\t]*(?:\\[\\]|~|null|""|'')?(?=\\s)`, 'm').exec(
      source.slice(0, frontmatter.close),
    );
  if (empty)
    return splice(source, [{ start: empty.index, end: empty.index + empty[0].length, text: spaced }]);
  return splice(source, [{ start: frontmatter.close, end: frontmatter.close, text: `${key}:${spaced}\n` }]);
}

/** A text as a YAML scalar that every reader takes for that same text. */
export function yamlText(text: string): string {
  const plain = /^[A-Za-z][\w./-]*$/.test(text) && !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text);
  return plain ? text : JSON.stringify(text).replace(/[\x7f-\xa0\u2028\u2029]/g, unicodeEscape);
}

export function yamlCommitList(shas: string[]): string {
  return shas.map((sha) => `  - ${yamlSha(sha)}`).join('\n');
}

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

type Fields = Pick<Frontmatter, 'fields' | 'error'>;

const ITEM = String.raw`(?:"[^"\\\n]*"|(?!null\b)\w(?:[\w.+/@-]|:(?=\w))*)`;
const PLAIN_LINE = new RegExp(`^(?:(\\w+):(?: (?:${ITEM}|\\[${ITEM}(?:, ${ITEM})*\\]))?|(  - )${ITEM})\\r?$`);
const ITEMS = new RegExp(ITEM, 'g');

/** The plain shape that nearly every entry has, read without the YAML library, which is 30 times slower. */
function readPlain(yaml: string, offset: number, firstLine: number): Fields | undefined {
  const fields = new Map<string, Field>();
  let open: Field | undefined;
  let start = offset;
  for (const [index, text] of yaml.split('\n').slice(0, -1).entries()) {
    const [matched, key, dash] = (text.length < 1000 && PLAIN_LINE.exec(text)) || [];
    if (matched === undefined || (key ? fields.has(key) : !open)) return undefined;
    const line = firstLine + index;
    const from = key ? key.length + 1 : (dash?.length ?? 0);
    const values = [...text.slice(from).matchAll(ITEMS)].map(({ 0: item, index: at }) => {
      const itemStart = start + from + at;
      return {
        text: item.startsWith('"') ? item.slice(1, -1) : item,
        line,
        start: itemStart,
        end: itemStart + item.length,
      };
    });
    if (key) {
      const field: Field = { line, shape: text.startsWith(' [', from) ? 'flow' : 'scalar', values };
      fields.set(key, field);
      open = values.length === 0 ? field : undefined;
      field.values = values.filter((value) => value.text !== '');
    } else if (open) {
      open.shape = 'block';
      open.values.push(...values.filter((value) => value.text !== ''));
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
    if (isSeq(node) && node.items.every((item) => isScalar(item) || isAlias(item))) {
      fields.set(String(pair.key.value), {
        line,
        shape: node.flow ? 'flow' : 'block',
        values: node.items.flatMap(scalars),
      });
    } else {
      fields.set(String(pair.key.value), {
        line,
        shape: isSeq(node) || isMap(node) ? 'other' : 'scalar',
        values: scalars(node),
      });
    }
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
  if (fault)
    error(fault.line, 'frontmatter', `This file cannot be read: ${fault.message}. Correct it.`, {
      field: 'syntax',
    });
  if (!frontmatter)
    error(
      1,
      'frontmatter',
      `There is no frontmatter. Open the file with ${keys.join(', ')} between --- lines.`,
    );
  return frontmatter !== undefined && !fault;
}
