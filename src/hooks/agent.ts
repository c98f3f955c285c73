import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { withLogsInUse } from '../core/detect.ts';
import { loadProject, type Project } from '../core/project.ts';
import { findRepo, statePath } from '../git/repo.ts';
import { briefFiles, briefingText, briefProject } from '../read/briefing.ts';
import { renamesSoFar } from '../read/renames.ts';
import { isObject } from '../system/collections.ts';
import { attempt, type ExitCode, errorCode } from '../system/errors.ts';
import { sha256 } from '../system/hash.ts';
import { exists, listFolder, realPath, relativeTo } from '../system/read-files.ts';
import { render, write } from '../system/terminal/output.ts';
import { readStdin } from '../system/terminal/stdin.ts';
import { DAY_SECONDS } from '../system/time.ts';
import { remove } from '../system/write-files.ts';

const KEEP_SESSIONS_DAYS = 7;

/** Claude Code's SessionStart and PreToolUse hooks. They only ever add context: a permission decision would skip the user's prompt. */
export async function agent(project: Project): Promise<ExitCode> {
  const input: unknown = JSON.parse(readStdin() || '{}');
  if (!isObject(input)) return 0;
  const { hook_event_name: event, session_id: session, tool_input: tool } = input;
  const seen = statePath(project.repo, 'cache', 'sessions', sha256([String(session)]));
  const file =
    isObject(tool) && typeof tool.file_path === 'string' ? realPath(resolve(tool.file_path)) : undefined;
  const text =
    event === 'SessionStart'
      ? await atStart(project, seen)
      : event === 'PreToolUse' && file
        ? await atFile(project, seen, file)
        : '';
  if (text)
    write(
      1,
      `${JSON.stringify({ hookSpecificOutput: { hookEventName: event, additionalContext: render(text, false) } })}\n`,
    );
  return 0;
}

async function atStart(project: Project, seen: string): Promise<string> {
  // A session that starts again has lost its context, and with it the lessons that it was given.
  attempt(() => {
    remove(seen);
    for (const { name } of listFolder(dirname(seen))) {
      const path = join(dirname(seen), name);
      if (Date.now() - statSync(path).mtimeMs > KEEP_SESSIONS_DAYS * DAY_SECONDS * 1000) remove(path);
    }
  });
  const text = briefingText(await briefProject(withLogsInUse(project)));
  return text && `From this project's logs:\n\n${text}`;
}

async function atFile(home: Project, seen: string, file: string): Promise<string> {
  const marker = join(seen, sha256([file]));
  if (exists(marker)) return '';
  // The file may be in another worktree of this repository.
  let folder = dirname(file);
  while (!exists(folder)) folder = dirname(folder);
  const repo = await findRepo(folder);
  const path =
    repo && realPath(repo.commonDir) === realPath(home.repo.commonDir)
      ? relativeTo(realPath(repo.root), file)
      : undefined;
  if (!repo || !path) return '';
  const text = briefingText(await briefFiles(withLogsInUse(loadProject(repo)), [path], renamesSoFar(repo)));
  return text && claim(marker) ? `From this project's logs, on ${path}:\n\n${text}` : '';
}

/** True for the one call that makes the marker, since tools may run in parallel. */
function claim(marker: string): boolean {
  try {
    attempt(() => mkdirSync(dirname(marker), { recursive: true }));
    writeFileSync(marker, '', { flag: 'wx' });
    return true;
  } catch (error) {
    return errorCode(error) !== 'EEXIST';
  }
}
