import instructions from '../../../templates/agents.md?raw';
import cursorHeader from '../../../templates/cursor-rule.mdc?raw';
import { agentsFile, allAgentFiles } from '../../core/agent-files.ts';
import type { Step } from '../../core/setup.ts';
import { uniqueBy } from '../../system/collections.ts';
import { insideRoot, readText } from '../../system/read-files.ts';
import { fill } from '../../system/text.ts';
import { blockIn, hasBlock, withoutBlock } from '../marked-blocks.ts';
import { blockRemovalStep, blockStep, trackedFileRemoval, trackedFileStep, trackedLabel } from '../steps.ts';
import { textOf } from './files.ts';

/** How release 0.1.0 spelled the program in the rules. With no local copy, npx downloads a package of that name. */
const DOWNLOADING_COMMAND = /\bnpx +loghooks\b/;

export interface RulesFile {
  path: string;
  change: string;
  /** What our block holds, if not the rules themselves. */
  text?: string;
  /** What a new file starts with. */
  header?: string;
}

/** Writes the rules into these files, and renews any others that an agent could download a package by following. */
export function planRules(root: string, wanted: readonly RulesFile[], program: string): Step[] {
  const rules = fill(instructions, { program });
  const unsafe = filesWithRules(root)
    .filter((path) => DOWNLOADING_COMMAND.test(blockIn(textOf(root, path)) ?? ''))
    .map((path) => ({ path, change: 'rules whose commands download nothing' }));
  return onceEach<RulesFile>(root, [...wanted, ...unsafe]).flatMap(
    ({ path, change, text = rules, header }) => {
      const block = `<!-- loghooks:start -->\n\n${text}\n<!-- loghooks:end -->\n`;
      if (header && !readText(root, path)) return trackedFileStep(root, path, `${header}\n${block}`, change);
      return blockStep(insideRoot(root, path), block, 'bottom', trackedLabel(path, change));
    },
  );
}

export function planRulesRemoval(root: string): Step[] {
  const files = filesWithRules(root).map((path) => ({ path }));
  return onceEach(root, files).flatMap(({ path }) => {
    const rest = withoutBlock(textOf(root, path), 'bottom').replaceAll('\r\n', '\n');
    if (rest === cursorHeader) return [trackedFileRemoval(root, path)];
    return blockRemovalStep(insideRoot(root, path), 'bottom', trackedLabel(path, 'our part removed'));
  });
}

/** Whether the user's own text in this file includes AGENTS.md, by the `@` line that Claude Code and Gemini CLI share. */
export function includesAgentsFile(root: string, path: string): boolean {
  const text = textOf(root, path);
  return !hasBlock(text) && /(?:^|\s)@(?:\.\/)?agents\.md\b/im.test(text);
}

function filesWithRules(root: string): string[] {
  return [agentsFile(root), ...allAgentFiles()].filter(
    (path) => /\.mdc?$/i.test(path) && hasBlock(textOf(root, path)),
  );
}

/** One file may be a link to another, and is then edited once. */
function onceEach<T extends { path: string }>(root: string, files: readonly T[]): T[] {
  return uniqueBy(files, ({ path }) => insideRoot(root, path));
}
