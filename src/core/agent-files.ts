import { listFolder } from '../system/read-files.ts';

/** The files that `install --agents` writes into, besides AGENTS.md. */
export const AGENT_FILES = {
  claude: { rules: 'CLAUDE.md', hooks: '.claude/settings.json', mcp: '.mcp.json' },
  codex: { hooks: '.codex/hooks.json', mcp: '.codex/config.toml' },
  gemini: { rules: 'GEMINI.md', hooks: '.gemini/settings.json' },
  cursor: { rules: '.cursor/rules/loghooks.mdc', hooks: '.cursor/hooks.json', mcp: '.cursor/mcp.json' },
  copilot: { hooks: '.github/hooks/loghooks.json', mcp: '.github/mcp.json', editorMcp: '.vscode/mcp.json' },
} as const;

export type AgentName = keyof typeof AGENT_FILES;

export function allAgentFiles(): string[] {
  return Object.values(AGENT_FILES).flatMap((files) => Object.values(files));
}

/** AGENTS.md, in whatever case the project spells it. */
export function agentsFile(root: string): string {
  const names = listFolder(root).map(({ name }) => name);
  return (
    names.find((name) => name === 'AGENTS.md') ??
    names.find((name) => name.toLowerCase() === 'agents.md') ??
    'AGENTS.md'
  );
}
