import { parse as parseJson } from 'jsonc-parser';
import { isMap, isScalar, type Pair, type YAMLMap } from 'yaml';
import { splice } from '../../core/markdown/edit.ts';
import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { tableAt } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { lineAt } from '../../system/text.ts';
import { parseYaml } from '../../system/yaml.ts';
import { jsonRemovalStep, jsonStep } from '../json-steps.ts';
import { hasBlock, withoutBlock } from '../marked-blocks.ts';
import { HOOKS, type HookName } from '../shims.ts';
import { trackedEditStep } from '../steps.ts';

export const SCRIPT = 'loghooks.sh';

// These are script jobs: lefthook skips a `run` job of pre-push when HEAD has no files to push, whatever else is pushed.
// A job gets git's input, or the terminal, only if it asks: https://lefthook.dev/configuration/use_stdin.html
const JOBS: Record<HookName, Record<string, string | boolean>> = {
  'pre-commit': { runner: 'sh' },
  'post-commit': { runner: 'sh', interactive: true },
  'post-rewrite': { runner: 'sh', use_stdin: true },
  'pre-push': { runner: 'sh', use_stdin: true },
};

export function planJobs(repo: Repo, path: string, text: string): Step[] {
  const change = "loghooks' jobs added";
  if (isJsonConfig(path)) {
    const missing = text.includes(SCRIPT) ? [] : HOOKS;
    return jsonStep(repo, path, change, () => missing.map((hook) => [[hook, 'scripts', SCRIPT], JOBS[hook]]));
  }
  const jobCount = text.split(SCRIPT).length - 1;
  if (jobCount >= HOOKS.length) return [];
  const withJobs = path.endsWith('.toml') ? withTomlJobs : withYamlJobs;
  return trackedEditStep(repo.root, path, change, (current) => withJobs(withoutJobs(current), path));
}

export function planJobsRemoval(repo: Repo, path: string, text: string): Step[] {
  if (!isJsonConfig(path)) return trackedEditStep(repo.root, path, "loghooks' jobs removed", withoutJobs);
  const keyOf = (hook: HookName) => (hasOtherJobs(path, text, hook) ? [hook, 'scripts', SCRIPT] : [hook]);
  return jsonRemovalStep(repo, path, (config) =>
    JSON.stringify(config).includes(SCRIPT) ? HOOKS.map((hook) => [keyOf(hook), undefined]) : [],
  );
}

function withTomlJobs(text: string): string {
  const tables = HOOKS.flatMap((hook) => [
    `[${hook}.scripts."${SCRIPT}"]`,
    ...Object.entries(JOBS[hook]).map(([key, value]) => `${key} = ${JSON.stringify(value)}`),
  ]);
  return append(text, tables);
}

/** Inserts our jobs as marked lines, so that every other character of the file stays. */
function withYamlJobs(text: string, path: string): string {
  const result = parseYaml(text, 'core');
  if ('error' in result) {
    const message = `${path}:${result.line}: not valid YAML (${result.error}).`;
    throw new UserError(message, 'Correct that line, then try again.');
  }
  const { contents } = result.document;
  if (isMap(contents) && contents.flow) refuse(path, 1);
  const insertions = [];
  const newSections: string[] = [];
  for (const hook of HOOKS) {
    const job = [`${SCRIPT}:`, ...Object.entries(JOBS[hook]).map(([key, value]) => `  ${key}: ${value}`)];
    const newScripts = ['scripts:', ...indent(job, 2)];
    const section = findPair(contents, hook);
    const scripts = findPair(section?.value, 'scripts');
    if (scripts) insertions.push(insertUnder(path, text, scripts, job));
    else if (section) insertions.push(insertUnder(path, text, section, newScripts));
    else newSections.push(`${hook}:`, ...indent(newScripts, 2));
  }
  const edited = splice(text, insertions);
  return newSections.length > 0 ? append(edited, newSections) : edited;
}

function findPair(map: unknown, key: string): Pair | undefined {
  return isMap(map) ? map.items.find((pair) => isScalar(pair.key) && pair.key.value === key) : undefined;
}

function withoutJobs(text = ''): string {
  let rest = text;
  // Indented blocks were inserted between lines, and the last one was appended.
  while (hasBlock(rest))
    rest = withoutBlock(rest, /^[ \t]*# loghooks:start/m.exec(rest)?.[0].startsWith('#') ? 'bottom' : 'top');
  return rest;
}

function isJsonConfig(path: string): boolean {
  return /\.jsonc?$/.test(path);
}

/** Whether the config has anything for a hook besides our job. */
export function hasOtherJobs(path: string, text: string, hook: HookName): boolean {
  if (!isJsonConfig(path)) return new RegExp(`^[ \\t["'{]{0,8}${hook}\\b`, 'm').test(withoutJobs(text));
  const section = tableAt(parseJson(text), hook);
  const hasOtherKey = (table: object, ours: string) => Object.keys(table).some((key) => key !== ours);
  return hasOtherKey(section, 'scripts') || hasOtherKey(tableAt(section, 'scripts'), SCRIPT);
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
  const block = marked(lines).join(eol) + eol;
  return text === '' ? block : text + eol + block;
}

function marked(lines: string[]): string[] {
  return ['# loghooks:start', ...lines, '# loghooks:end'];
}

function indent(lines: string[], depth: number): string[] {
  return lines.map((line) => ' '.repeat(depth) + line);
}

function refuse(path: string, line: number): never {
  const message = `${path}:${line}: loghooks can add its job only to a plain block, with no braces, anchor or alias.`;
  throw new UserError(message, 'Nothing was changed. Write that section out, then try again.');
}
