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
import { type JsonEdits, jsonStep, unjsonStep } from './json-steps.ts';
import { hasBlock } from './marked-blocks.ts';
import { RUNNER } from './shims.ts';
import { blockStep, fileStep, unblockStep } from './steps.ts';

const CLAUDE_FILE = 'CLAUDE.md';
const CLAUDE_SETTINGS = '.claude/settings.json';
const CURSOR_RULE = '.cursor/rules/loghooks.mdc';

/** Tells coding agents the rules, and has Claude Code hand them the lessons unasked. */
export function planAgents(repo: Repo): Step[] {
  const { root } = repo;
  const agents = agentsFile(root);
  const rules = marked(fill(instructions, { program: portableProgram(root) }));
  const claude = readText(root, CLAUDE_FILE)?.text ?? '';
  // Claude Code reads CLAUDE.md alone, which may be a link to the other file or include it already.
  const isBridged =
    insideRoot(root, CLAUDE_FILE) === insideRoot(root, agents) ||
    (!hasBlock(claude) && /(?:^|\s)@(?:\.\/)?agents\.md\b/im.test(claude));
  const label = (target: string, change: string) => ({ target, change, commit: true });
  const cursor = readText(root, CURSOR_RULE) ? blockStep : undefined;
  const cursorLabel = label(CURSOR_RULE, 'the same rules, for Cursor');
  return [
    ...blockStep(insideRoot(root, agents), rules, 'bottom', label(agents, 'rules for agents')),
    ...(isBridged
      ? []
      : blockStep(
          insideRoot(root, CLAUDE_FILE),
          marked(`@${agents}\n`),
          'bottom',
          label(CLAUDE_FILE, `includes ${agents}`),
        )),
    ...(exists(join(root, '.cursor'))
      ? (cursor?.(insideRoot(root, CURSOR_RULE), rules, 'bottom', cursorLabel) ??
        fileStep(insideRoot(root, CURSOR_RULE), `${cursorHeader}\n${rules}`, cursorLabel))
      : []),
    ...jsonStep(
      repo,
      CLAUDE_SETTINGS,
      "a briefing at the start, and a file's lessons when it is opened",
      addHooks,
    ),
  ];
}

export function planAgentsRemoval(repo: Repo): Step[] {
  const { root } = repo;
  const has = (path: string) => exists(join(root, path)) && hasBlock(readText(root, path)?.text ?? '');
  const files = new Map(
    [CLAUDE_FILE, agentsFile(root), CURSOR_RULE].filter(has).map((path) => [insideRoot(root, path), path]),
  );
  return [
    ...[...files].flatMap(([absolute, path]) => {
      const label = { target: path, change: 'our part removed', commit: true };
      const isAllOurs =
        readText(root, path)?.text.replace(/\n<!-- loghooks:start[\s\S]*loghooks:end -->\n/, '') ===
        cursorHeader;
      return isAllOurs
        ? [{ ...label, apply: () => removeAndTidy(absolute, join(root, '.cursor')) }]
        : unblockStep(absolute, 'bottom', label);
    }),
    ...unjsonStep(repo, CLAUDE_SETTINGS, removeHooks),
  ];
}

/** Whether agents' hooks call the committed runner. */
export function hasAgentHooks({ root }: Repo): boolean {
  return (
    exists(join(root, CLAUDE_SETTINGS)) && (readText(root, CLAUDE_SETTINGS)?.text.includes(RUNNER) ?? false)
  );
}

const addHooks: JsonEdits = (settings) =>
  Object.entries(claudeHooks.events)
    .filter(([event]) => !isOurs(tableAt(settings, 'hooks')[event]))
    .map(([event, group]) => [
      ['hooks', event, -1],
      { ...group, hooks: [{ type: 'command', command: claudeHooks.command, timeout: 10 }] },
    ]);

const removeHooks: JsonEdits = (settings) =>
  Object.entries(tableAt(settings, 'hooks')).flatMap(([event, groups]) => {
    if (!Array.isArray(groups) || !isOurs(groups)) return [];
    const rest = groups.flatMap((group: unknown) => {
      const hooks = [tableAt(group).hooks].flat().filter((hook) => !isOurs(hook));
      return !isOurs(group) ? [group] : hooks.length > 0 ? [{ ...tableAt(group), hooks }] : [];
    });
    return [[['hooks', event], rest.length > 0 ? rest : undefined]];
  });

function isOurs(value: unknown): boolean {
  return JSON.stringify(value ?? '').includes(RUNNER);
}

function marked(text: string): string {
  return `<!-- loghooks:start -->\n\n${text}\n<!-- loghooks:end -->\n`;
}
