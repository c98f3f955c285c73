import { join } from 'node:path';
import instructions from '../../templates/agents.md?raw';
import claudeHooks from '../../templates/claude-hooks.json';
import cursorHeader from '../../templates/cursor-rule.mdc?raw';
import { agentsFile, portableProgram } from '../core/program-name.ts';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { tableAt } from '../system/collections.ts';
import { exists, insideRoot, readText } from '../system/read-files.ts';
import { fill } from '../system/text.ts';
import { removeAndTidy } from '../system/write-files.ts';
import { type JsonEdits, jsonRemovalStep, jsonStep } from './json-steps.ts';
import { hasBlock } from './marked-blocks.ts';
import { RUNNER } from './shims.ts';
import { blockRemovalStep, blockStep, trackedFileStep, trackedLabel } from './steps.ts';

const CLAUDE_FILE = 'CLAUDE.md';
const CLAUDE_SETTINGS = '.claude/settings.json';
const CURSOR_RULE = '.cursor/rules/loghooks.mdc';

/** Tells coding agents the rules, and has Claude Code hand them the lessons unasked. */
export function planAgents(repo: Repo): Step[] {
  const { root } = repo;
  const agents = agentsFile(root);
  const rules = marked(fill(instructions, { program: portableProgram(root) }));
  const claude = readText(root, CLAUDE_FILE)?.text ?? '';
  // Claude Code reads CLAUDE.md, which may be a link to the other file or include it already:
  // https://code.claude.com/docs/en/memory#agents-md
  const claudeReadsRules =
    insideRoot(root, CLAUDE_FILE) === insideRoot(root, agents) ||
    (!hasBlock(claude) && /(?:^|\s)@(?:\.\/)?agents\.md\b/im.test(claude));
  const append = (path: string, block: string, change: string) =>
    blockStep(insideRoot(root, path), block, 'bottom', trackedLabel(path, change));

  const steps = append(agents, rules, 'rules for agents');
  if (!claudeReadsRules) steps.push(...append(CLAUDE_FILE, marked(`@${agents}\n`), `includes ${agents}`));
  const forCursor = 'the same rules, for Cursor';
  if (readText(root, CURSOR_RULE)) steps.push(...append(CURSOR_RULE, rules, forCursor));
  else if (exists(join(root, '.cursor')))
    steps.push(...trackedFileStep(root, CURSOR_RULE, `${cursorHeader}\n${rules}`, forCursor));
  const forClaude = "a briefing at the start, and a file's lessons when it is opened";
  return [...steps, ...jsonStep(repo, CLAUDE_SETTINGS, forClaude, addHooks)];
}

export function planAgentsRemoval(repo: Repo): Step[] {
  const { root } = repo;
  const paths = [CLAUDE_FILE, agentsFile(root), CURSOR_RULE].filter((path) => hasBlock(textOf(root, path)));
  const steps: Step[] = [];
  // One file may be a link to another, and is then edited once.
  for (const [absolute, path] of new Map(paths.map((path) => [insideRoot(root, path), path]))) {
    const label = trackedLabel(path, 'our part removed');
    const rest = textOf(root, path).replace(/\n<!-- loghooks:start[\s\S]*loghooks:end -->\n/, '');
    if (rest !== cursorHeader) steps.push(...blockRemovalStep(absolute, 'bottom', label));
    else steps.push({ ...label, apply: () => removeAndTidy(absolute, join(root, '.cursor')) });
  }
  return [...steps, ...jsonRemovalStep(repo, CLAUDE_SETTINGS, removeHooks)];
}

/** Whether agents' hooks call the committed runner. */
export function hasAgentHooks({ root }: Repo): boolean {
  return textOf(root, CLAUDE_SETTINGS).includes(RUNNER);
}

function textOf(root: string, path: string): string {
  return (exists(join(root, path)) && readText(root, path)?.text) || '';
}

const addHooks: JsonEdits = (settings) =>
  Object.entries(claudeHooks.events)
    .filter(([event]) => !callsRunner(tableAt(settings, 'hooks')[event]))
    .map(([event, group]) => [
      ['hooks', event, -1],
      { ...group, hooks: [{ type: 'command', command: claudeHooks.command, timeout: 10 }] },
    ]);

const removeHooks: JsonEdits = (settings) => {
  const edits: ReturnType<JsonEdits> = [];
  for (const [event, groups] of Object.entries(tableAt(settings, 'hooks'))) {
    if (!Array.isArray(groups) || !callsRunner(groups)) continue;
    const rest: unknown[] = [];
    for (const group of groups) {
      const hooks = [tableAt(group).hooks].flat().filter((hook) => !callsRunner(hook));
      if (!callsRunner(group)) rest.push(group);
      else if (hooks.length > 0) rest.push({ ...tableAt(group), hooks });
    }
    edits.push([['hooks', event], rest.length > 0 ? rest : undefined]);
  }
  return edits;
};

function callsRunner(value: unknown): boolean {
  return JSON.stringify(value ?? '').includes(RUNNER);
}

function marked(text: string): string {
  return `<!-- loghooks:start -->\n\n${text}\n<!-- loghooks:end -->\n`;
}
