import { AGENT_FILES } from '../../core/agent-files.ts';
import { withLogsInUse } from '../../core/detect.ts';
import { loadProject, type Project } from '../../core/project.ts';
import { briefingText, briefProject } from '../../read/briefing.ts';
import { tableAt } from '../../system/collections.ts';
import { attempt, type ExitCode } from '../../system/errors.ts';
import { readText, realPath } from '../../system/read-files.ts';
import { runContext, withRunContext } from '../../system/run-context.ts';
import { render, write } from '../../system/terminal/output.ts';
import { readStdin } from '../../system/terminal/stdin.ts';
import { type AgentEvent, answerFor, readEvent } from './event.ts';
import { tellFileLessons } from './file-lessons.ts';
import { openMarkers } from './markers.ts';
import { findWorktree, resolveGiven } from './worktrees.ts';

/** The hook of every coding agent: `hook agent [name]`, with the event as JSON on standard input. */
export async function agent(project: Project, [named]: string[]): Promise<ExitCode> {
  // Trimming also drops the byte order mark that PowerShell adds.
  const event = readEvent(tableAt(JSON.parse(readStdin().trim() || '{}')), named);
  if (!event.kind || (!named && hasOwnHook(project, event))) return 0;
  const cwd = (event.cwd && resolveGiven(project.root, event.cwd)) || project.root;
  const markers = openMarkers(project.repo, event);
  let text = '';
  if (event.kind === 'tool') text = await tellFileLessons(project.repo, event, cwd, markers);
  // A session that starts again, or is compacted, has lost the lessons that it was given.
  else markers.clear();
  if (event.kind === 'start') text = await tellBriefing(project, cwd);
  if (text) write(1, `${JSON.stringify(answerFor(event, render(text, false)))}\n`);
  return 0;
}

/** Copilot and Cursor also run the hooks in Claude Code's settings. Where they have their own, those alone answer. */
function hasOwnHook({ root }: Project, { agent }: AgentEvent): boolean {
  if (agent !== 'copilot' && agent !== 'cursor') return false;
  return attempt(() => readText(root, AGENT_FILES[agent].hooks)?.text.includes(`agent ${agent}`)) === true;
}

/** The hook runs where the session began, but the agent may be working in another worktree. */
async function tellBriefing(project: Project, cwd: string): Promise<string> {
  const worktree = cwd === realPath(project.root) ? undefined : await findWorktree(project.repo, cwd);
  const brief = (tree: Project) => briefProject(withLogsInUse(tree));
  const briefing = worktree
    ? withRunContext({ ...runContext(), cwd }, () => brief(loadProject(worktree)))
    : brief(project);
  const text = briefingText(await briefing);
  return text && `From this project's logs:\n\n${text}`;
}
