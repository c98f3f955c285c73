import { posix } from 'node:path';
import { unique } from '../base/collections.ts';
import { UserError } from '../base/errors.ts';
import { isWithin } from '../base/paths.ts';
import { compare, quoted } from '../base/text.ts';
import { exists, fromRoot } from '../files/read.ts';
import { devlog } from '../formats/devlog/index.ts';
import { DEVLOG_ROOT, type Entry, parseEntry, sectionText, toRecord } from '../formats/devlog/parse.ts';
import { readLogFiles } from '../project/logs.ts';
import type { Project } from '../project/project.ts';

/** Oldest first. Each of `typed` is a path, or the name of a context folder. */
export function readEntries(project: Project, typed: string[]): Entry[] {
  const sources = readLogFiles(project, [devlog(project.config)]);
  const chosen = typed.flatMap((name) => {
    const folder = exists(name) ? fromRoot(project.root, name) : undefined;
    const named = [name, `issue-${name}`, name.replaceAll('/', '-')].map(
      (context) => `${DEVLOG_ROOT}/${context}`,
    );
    const found = sources.filter(({ path }) =>
      [folder ?? [], named].flat().some((each) => isWithin(path, each)),
    );
    if (found.length > 0) return found;
    const contexts = unique(sources.map(({ path }) => posix.basename(posix.dirname(path))));
    throw new UserError(
      `${quoted(name)} holds no devlog entry.`,
      contexts.length > 0 ? `The contexts are: ${contexts.slice(-20).join(', ')}` : undefined,
    );
  });
  const entries = (typed.length > 0 ? unique(chosen) : sources).map(({ path, text }) =>
    parseEntry({ path, text }),
  );
  return entries.sort((a, b) => compare(posix.basename(a.path), posix.basename(b.path)));
}

export function describe(entry: Entry) {
  const { path, title, date, reason, lessons } = toRecord(entry);
  return {
    path,
    title,
    date,
    motivation: reason,
    decisions: sectionText(entry, 'Key Technical Details'),
    lessons,
  };
}
