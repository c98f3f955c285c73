import { readWithoutFetching } from '../../git/partial-clone.ts';
import type { Repo } from '../../git/repo.ts';
import { toCode } from '../../read/lines/edits.ts';
import type { Edit } from '../../read/lines/fixed-lines.ts';
import { attempt } from '../../system/errors.ts';
import { readText } from '../../system/read-files.ts';

/** What one tool call does to one file. With no content and no replacements, it only reads. */
export interface FileUse {
  /** As the agent gave it. */
  path: string;
  /** The whole new text, which is empty for a file that is deleted. */
  content: string | undefined;
  replacements: Replacement[];
}

export interface Replacement {
  old: string;
  next: string;
  all?: boolean;
  /** Text that comes before the place that is meant. */
  below?: string | undefined;
}

export function isEdit({ content, replacements }: FileUse): boolean {
  return content !== undefined || replacements.length > 0;
}

/** The change that an agent's tool is about to make to a file, or has just made. Undefined for a tool that only reads. */
export async function findAgentEdit(
  repo: Repo,
  path: string,
  use: FileUse,
  isDone: boolean,
): Promise<Edit | undefined> {
  if (!isEdit(use)) return undefined;
  const onDisk = attempt(() => readText(repo.root, path)?.text)?.replaceAll('\r\n', '\n') ?? '';
  if (use.content !== undefined) {
    // What the tool has overwritten is gone, so the committed text is used in its place.
    const isGone = isDone && onDisk.trimEnd() === use.content.trimEnd();
    return toEdit(path, isGone ? await readCommitted(repo, path) : onDisk, use.content);
  }
  let [before, after] = [onDisk, onDisk];
  for (const each of isDone ? use.replacements.toReversed() : use.replacements) {
    const { old, next } = each;
    const isMade = next !== '' && before.includes(next) && (isDone || !after.includes(old));
    if (isMade) before = replace(before, next, old, each);
    else if (after.includes(old)) after = replace(after, old, next, each);
    // Neither text is in the file, as after a deletion or a match that ignored white space.
    else [before, after] = [`${before}\n${old}`, `${after}\n${next}`];
  }
  return toEdit(path, before, after);
}

function replace(text: string, from: string, to: string, { all, below }: Replacement): string {
  if (all) return text.replaceAll(from, () => to);
  const meant = text.indexOf(from, below ? text.indexOf(below) : 0);
  const start = meant < 0 ? text.indexOf(from) : meant;
  return text.slice(0, start) + to + text.slice(start + from.length);
}

async function readCommitted(repo: Repo, path: string): Promise<string> {
  return (await readWithoutFetching(repo, 'HEAD', path))?.toString().replaceAll('\r\n', '\n') ?? '';
}

function toEdit(path: string, beforeText: string, afterText: string): Edit | undefined {
  const [before, after] = [toCode(Buffer.from(beforeText)), toCode(Buffer.from(afterText))];
  return before && after && { path, before, after };
}
