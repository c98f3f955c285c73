import type { AgentName } from '../../core/agent-files.ts';
import type { Step } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import type { RulesFile } from './rules.ts';

/** How one coding agent is set up. */
export interface Agent {
  name: AgentName;
  /** Whether a bare `--agents` includes it. */
  isInUse(root: string): boolean;
  /** Its own file of rules, where AGENTS.md is not enough. */
  rulesFile?(root: string): RulesFile | undefined;
  /** Its hooks and its MCP entry. */
  planSettings(repo: Repo): Step[];
  /** What the user must still do in the agent itself. */
  note?: string;
}
