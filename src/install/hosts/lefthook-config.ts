import { parse as parseJson } from 'jsonc-parser';
import { isMap, isScalar, type Pair, type YAMLMap } from 'yaml';
import { splice } from '../../core/markdown/edit.ts';
import { tableAt } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { lineAt } from '../../system/text.ts';
import { parseYaml } from '../../system/yaml.ts';
import { hasBlock, withBlock, withoutBlock } from '../marked-blocks.ts';
import { HOOKS, type HookName } from '../shims.ts';

export const SCRIPT = 'loghooks.sh';

/** These are script jobs: lefthook skips a `run` job of pre-push when HEAD has no files to push, whatever else is pushed. */
export const JOBS: Record<HookName, Record<string, string | boolean>> = {
  'pre-commit': { runner: 'sh' },
  'post-commit': { runner: 'sh', interactive: true },
  'post-rewrite': { runner: 'sh', use_stdin: true },
  'pre-push': { runner: 'sh', use_stdin: true },
};

/** lefthook's YAML or TOML with our jobs in it, as marked lines. Every other character stays. */
export function withJobs(path: string, text: string): string {
  const plain = withoutJobs(text);
  if (path.endsWith('.toml')) {
    const tables = HOOKS.map((hook) => [
      `[${hook}.scripts."${SCRIPT}"]`,
      ...Object.entries(JOBS[hook]).map(([key, value]) => `${key} = ${JSON.stringify(value)}`),
    ]);
    return append(plain, tables.flat());
  }
  const result = parseYaml(plain, 'core');
  if ('error' in result)
    throw new UserError(
      `${path}:${result.line}: not valid YAML (${result.error}).`,
      'Correct that line, then try again.',
    );
  const { contents } = result.document;
  const pairIn = (map: unknown, key: string) =>
    isMap(map) ? map.items.find((pair) => isScalar(pair.key) && pair.key.value === key) : undefined;
  const job = (hook: HookName) => [
    `${SCRIPT}:`,
    ...Object.entries(JOBS[hook]).map(([key, value]) => `  ${key}: ${value}`),
  ];
  const scripts = (hook: HookName) => ['scripts:', ...indent(job(hook), 2)];
  if (isMap(contents) && contents.flow) refuse(path, 1);
  const splices = HOOKS.flatMap((hook) => {
    const section = pairIn(contents, hook);
    const own = pairIn(section?.value, 'scripts');
    return section ? insertUnder(path, plain, own ?? section, own ? job(hook) : scripts(hook)) : [];
  });
  const absent = HOOKS.filter((hook) => !pairIn(contents, hook)).flatMap((hook) => [
    `${hook}:`,
    ...indent(scripts(hook), 2),
  ]);
  return absent.length > 0 ? append(splice(plain, splices), absent) : splice(plain, splices);
}

export function withoutJobs(text: string): string {
  let rest = text;
  // Indented blocks were inserted between lines, and the last one was appended.
  while (hasBlock(rest))
    rest = withoutBlock(rest, /^[ \t]*# loghooks:start/m.exec(rest)?.[0].startsWith('#') ? 'bottom' : 'top');
  return rest;
}

export function isJsonConfig(path: string): boolean {
  return /\.jsonc?$/.test(path);
}

/** Whether the config has anything for a hook besides our job. */
export function hasOtherJobs(path: string, text: string, hook: HookName): boolean {
  if (!isJsonConfig(path)) return new RegExp(`^[ \\t["'{]{0,8}${hook}\\b`, 'm').test(withoutJobs(text));
  const section = tableAt(parseJson(text), hook);
  return (
    Object.keys(section).some((key) => key !== 'scripts') ||
    Object.keys(tableAt(section, 'scripts')).some((key) => key !== SCRIPT)
  );
}

function insertUnder(path: string, text: string, { key, value }: Pair, lines: string[]) {
  const start = isScalar(key) ? (key.range?.[0] ?? 0) : 0;
  const isEmpty = isScalar(value) && value.range?.[0] === value.range?.[1];
  const lineEnd = text.indexOf('\n', start) + 1;
  if (lineEnd === 0 || (!isEmpty && (!isMap(value) || value.flow || value.anchor)))
    refuse(path, lineAt(text, start));
  const column = (offset: number) => offset - (text.lastIndexOf('\n', offset - 1) + 1);
  const depth = isEmpty ? column(start) + 2 : column((value as YAMLMap).range?.[0] ?? 0);
  return { start: lineEnd, end: lineEnd, text: `${indent(marked(lines), depth).join('\n')}\n` };
}

function append(text: string, lines: string[]): string {
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  return text + withBlock(text && ' ', marked(lines).join(eol) + eol, 'bottom').replace(/^ /, '');
}

function marked(lines: string[]): string[] {
  return ['# loghooks:start', ...lines, '# loghooks:end'];
}

function indent(lines: string[], depth: number): string[] {
  return lines.map((line) => ' '.repeat(depth) + line);
}

function refuse(path: string, line: number): never {
  throw new UserError(
    `${path}:${line}: loghooks can add its job only to a plain block, with no braces, anchor or alias.`,
    'Nothing was changed. Write that section out, then try again.',
  );
}
