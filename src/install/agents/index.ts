import { agentsFile, allAgentFiles } from '../../core/agent-files.ts';
import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { isDefined } from '../../system/collections.ts';
import { UserError } from '../../system/errors.ts';
import { quoted } from '../../system/text.ts';
import type { Plan } from '../steps.ts';
import type { Agent } from './agent.ts';
import { claude } from './claude.ts';
import { codex } from './codex.ts';
import { callsRunner } from './commands.ts';
import { copilot } from './copilot.ts';
import { cursor } from './cursor.ts';
import { textOf } from './files.ts';
import { gemini } from './gemini.ts';
import { planRules, planRulesRemoval } from './rules.ts';
import { planSettingsRemoval } from './settings.ts';
import { planTomlServerRemoval } from './toml.ts';

const AGENTS = [claude, codex, gemini, cursor, copilot];
export const AGENT_NAMES = AGENTS.map(({ name }) => name);

/** Gives coding agents their rules, hooks and MCP entry. `wanted` is lists of names with commas, or true for those in use. */
export function planAgents(repo: Repo, wanted: true | readonly string[] | undefined, program: string): Plan {
  const { root } = repo;
  if (!wanted) return { steps: planRules(root, [], program), notes: [] };
  const agents = wanted === true ? AGENTS.filter((agent) => agent.isInUse(root)) : findAgents(wanted);
  const ownFiles = agents.map((agent) => agent.rulesFile?.(root)).filter(isDefined);
  const steps = planRules(
    root,
    [{ path: agentsFile(root), change: 'rules for agents' }, ...ownFiles],
    program,
  );
  const notes: (string | undefined)[] = [];
  for (const agent of agents) {
    const own = agent.planSettings(repo);
    steps.push(...own);
    if (own.length > 0) notes.push(agent.note);
  }
  return { steps, notes: notes.filter(isDefined) };
}

export function planAgentsRemoval(repo: Repo): Step[] {
  const settings = filesWithRunner(repo).flatMap((path) =>
    path.endsWith('.toml') ? planTomlServerRemoval(repo.root, path) : planSettingsRemoval(repo, path),
  );
  return [...planRulesRemoval(repo.root), ...settings];
}

/** Whether agents' hooks or MCP entries call the committed runner. */
export function hasAgentHooks(repo: Repo): boolean {
  return filesWithRunner(repo).length > 0;
}

function filesWithRunner({ root }: Repo): string[] {
  return allAgentFiles().filter((path) => /\.(?:json|toml)$/.test(path) && callsRunner(textOf(root, path)));
}

function findAgents(lists: readonly string[]): Agent[] {
  const names = lists
    .join(',')
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const unknown =
    names.length === 0 ? '' : names.find((name) => !AGENT_NAMES.some((known) => known === name));
  if (unknown !== undefined)
    throw new UserError(
      `--agents: there is no agent named ${quoted(unknown)}.`,
      `Nothing was changed. Name any of these, with commas between them: ${AGENT_NAMES.join(',')}`,
    );
  return AGENTS.filter(({ name }) => names.includes(name));
}
