import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { withLogsInUse } from '../core/detect.ts';
import { loadProject, type Project } from '../core/project.ts';
import { placeOf } from '../core/record.ts';
import { findRepo, statePath } from '../git/repo.ts';
import { briefFiles, briefingText, briefProject } from '../read/briefing.ts';
import { lessonLine, markLessons, rankLessons } from '../read/lessons.ts';
import { renamesSoFar } from '../read/renames.ts';
import { tableAt } from '../system/collections.ts';
import { attempt, type ExitCode, errorCode } from '../system/errors.ts';
import { sha256 } from '../system/hash.ts';
import { exists, listFolder, realPath, relativeTo } from '../system/read-files.ts';
import { render, write } from '../system/terminal/output.ts';
import { readStdin } from '../system/terminal/stdin.ts';
import { DAY_SECONDS } from '../system/time.ts';
import { remove } from '../system/write-files.ts';
import { findAgentEdit } from './agent-edits.ts';

const KEEP_SESSIONS_DAYS = 7;

/**
 * Claude Code's SessionStart and PreToolUse hooks. They only ever add context, as a permission decision would skip
 * the user's prompt: https://code.claude.com/docs/en/hooks#pretooluse-decision-control
 */
export async function agent(project: Project): Promise<ExitCode> {
  const input = tableAt(JSON.parse(readStdin() || '{}'));
  const event = input.hook_event_name;
  const toolInput = tableAt(input, 'tool_input');
  const file = toolInput.file_path;
  // This folder has a marker for each file whose lessons the session was given.
  const markers = statePath(project.repo, 'cache', 'sessions', sha256([String(input.session_id)]));
  let text = '';
  if (event === 'SessionStart') text = await onSessionStart(project, markers);
  if (event === 'PreToolUse' && typeof file === 'string')
    text = await onFileUse(project, markers, realPath(resolve(file)), toolInput);
  const hookSpecificOutput = { hookEventName: event, additionalContext: render(text, false) };
  if (text) write(1, `${JSON.stringify({ hookSpecificOutput })}\n`);
  return 0;
}

async function onSessionStart(project: Project, markers: string): Promise<string> {
  // A session that starts again has lost its context, and with it the lessons that it was given.
  attempt(() => {
    remove(markers);
    for (const { name } of listFolder(dirname(markers))) {
      const path = join(dirname(markers), name);
      if (Date.now() - statSync(path).mtimeMs > KEEP_SESSIONS_DAYS * DAY_SECONDS * 1000) remove(path);
    }
  });
  const text = briefingText(await briefProject(withLogsInUse(project)));
  return text && `From this project's logs:\n\n${text}`;
}

async function onFileUse(
  project: Project,
  markers: string,
  file: string,
  input: Record<string, unknown>,
): Promise<string> {
  const marker = join(markers, sha256([file]));
  if (exists(marker) && !['old_string', 'edits', 'content'].some((key) => key in input)) return '';
  // The file may be in another worktree of this repository.
  let folder = dirname(file);
  while (!exists(folder)) folder = dirname(folder);
  const repo = await findRepo(folder);
  if (!repo || realPath(repo.commonDir) !== realPath(project.repo.commonDir)) return '';
  const path = relativeTo(realPath(repo.root), file);
  if (!path) return '';
  const [tree, renames] = [withLogsInUse(loadProject(repo)), renamesSoFar(repo)];
  const edit = findAgentEdit(repo.root, path, input);
  // An agent reads a file before it edits it, so the lessons of the lines come even if those of the file have.
  const onLines = (edit ? await rankLessons(tree, [path], [edit], renames) : []).filter(
    ({ record, link }) => link !== 'file' && createMarker(join(markers, sha256([file, placeOf(record)]))),
  );
  const warnings = (await markLessons(tree, onLines)).map((lesson) => lessonLine(lesson));
  const briefing = exists(marker) ? '' : briefingText(await briefFiles(tree, [path], renames));
  const text = [warnings.join('\n'), briefing && createMarker(marker) && briefing]
    .filter(Boolean)
    .join('\n\n');
  return text && `From this project's logs, on ${path}:\n\n${text}`;
}

/** True for the one call that makes the marker, since tools may run in parallel. */
function createMarker(marker: string): boolean {
  try {
    attempt(() => mkdirSync(dirname(marker), { recursive: true }));
    writeFileSync(marker, '', { flag: 'wx' });
    return true;
  } catch (error) {
    return errorCode(error) !== 'EEXIST';
  }
}
