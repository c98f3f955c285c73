import { dirname } from 'node:path';
import { withLogsInUse } from '../../core/detect.ts';
import { loadProject } from '../../core/project.ts';
import { placeOf } from '../../core/record.ts';
import type { Repo } from '../../git/repo.ts';
import { briefFiles, briefingText } from '../../read/briefing.ts';
import { lessonLine, markLessons, rankLessons } from '../../read/lessons.ts';
import { renamesSoFar } from '../../read/renames.ts';
import { memoize } from '../../system/collections.ts';
import { realPath, relativeTo } from '../../system/read-files.ts';
import { findAgentEdit, isEdit } from './edits.ts';
import type { AgentEvent } from './event.ts';
import type { Markers } from './markers.ts';
import { findWorktree, resolveGiven } from './worktrees.ts';

// Agents cut what is longer than 10,000 characters. The rest is room for the JSON around it.
const MAX_LENGTH = 9500;
// A patch to more files than this is looked at in part, to stay within the hook's time-out.
const MAX_FILES = 100;
const MORE = 'More lessons apply than fit here. Run the `context` command of loghooks on these files.';

/** Something to say about a file, once for each `key`. */
interface Part {
  path: string;
  key: string[];
  text: string;
}

/** The lessons for the files of one tool call that this agent has not been given yet. `cwd` is the agent's folder. */
export async function tellFileLessons(
  repo: Repo,
  event: AgentEvent,
  cwd: string,
  markers: Markers,
): Promise<string> {
  const worktreeOf = memoize((folder: string) => findWorktree(repo, folder));
  const trees = new Map<string, ReturnType<typeof openTree>>();
  const onLines: Part[] = [];
  const onFiles: Part[] = [];
  for (const use of event.files.slice(0, MAX_FILES)) {
    const file = resolveGiven(cwd, use.path);
    if (!file || (markers.has([file]) && !isEdit(use))) continue;
    const worktree = await worktreeOf(dirname(file));
    const path = worktree && relativeTo(realPath(worktree.root), file);
    if (!worktree || !path) continue;
    const tree = trees.get(worktree.root) ?? openTree(worktree);
    trees.set(worktree.root, tree);
    const { project, renames } = tree;
    const edit = await findAgentEdit(worktree, path, use, event.isDone);
    // An agent reads a file before it edits it, so the lessons of the lines come even if those of the file have.
    const lessons = (edit ? await rankLessons(project, [path], [edit], renames) : []).filter(
      ({ link }) => link !== 'file',
    );
    for (const lesson of await markLessons(project, lessons))
      onLines.push({ path, key: [file, placeOf(lesson.record)], text: lessonLine(lesson) });
    const text = markers.has([file]) ? '' : briefingText(await briefFiles(project, [path], renames));
    if (text) onFiles.push({ path, key: [file], text });
  }
  return takeWhatFits([...onLines, ...onFiles], markers);
}

function openTree(repo: Repo) {
  return { project: withLogsInUse(loadProject(repo)), renames: renamesSoFar(repo) };
}

/** A part that does not fit is not marked, and so comes at the next use of its file. */
function takeWhatFits(parts: readonly Part[], markers: Markers): string {
  const sections = new Map<string, string>();
  let [left, isCut] = [MAX_LENGTH, false];
  for (const { path, key, text } of parts.filter((part) => !markers.has(part.key))) {
    const addition = `${sections.has(path) ? '' : `From this project's logs, on ${path}:`}\n\n${text}`;
    const length = JSON.stringify(`${addition}\n`).length;
    if (length > left) isCut = true;
    else if (markers.create(key)) {
      left -= length;
      sections.set(path, (sections.get(path) ?? '') + addition);
    }
  }
  return [...sections.values(), ...(isCut ? [MORE] : [])].join('\n\n');
}
