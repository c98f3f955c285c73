import { join, posix } from 'node:path';
import { parseSubject } from '../../core/commit-message.ts';
import { isError } from '../../core/lint/problems.ts';
import { readLogFiles } from '../../core/logs.ts';
import type { Project } from '../../core/project.ts';
import { openFormat } from '../../core/registry.ts';
import { readEach } from '../../git/commits.ts';
import { resolveCommits } from '../../git/objects.ts';
import { filesAt, releaseTags } from '../../git/releases.ts';
import { uncommittedFiles } from '../../git/worktree.ts';
import { unique } from '../../system/collections.ts';
import { editBytes } from '../../system/encoding.ts';
import { UserError } from '../../system/errors.ts';
import { isWithin } from '../../system/paths.ts';
import { exists, fromRoot, insideRoot, readBytes, realPath } from '../../system/read-files.ts';
import { compare, quoted } from '../../system/text.ts';
import { moveFile, removeAndTidy, writeFile } from '../../system/write-files.ts';
import { withLogLock } from '../../write/edit-logs.ts';
import { namedShas, normalizeEntry } from './normalize.ts';
import { DEVLOG_ROOT, type Entry, parseEntry, sectionText, toRecord } from './parse.ts';

/** Oldest first. Each of `typed` is a path, or the name of a context folder. */
export function readEntries(project: Project, typed: string[]): Entry[] {
  const sources = readLogFiles(project, openFormat(project, 'devlog'));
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

/** For each entry that is out of shape: what changes, and what only its author can supply. */
export function normalizeEntries(project: Project, paths: string[], write: boolean) {
  return withLogLock(project, async () => {
    const entries = readEntries(project, paths);
    const ids = await resolveCommits(project, entries.flatMap(namedShas));
    const commits = new Map(
      (await readEach(project, unique(ids.values()), false)).map((commit) => [
        commit.sha,
        { ...commit, ...parseSubject(commit.subject) },
      ]),
    );
    const taken = new Set<string>();
    const outcomes = [];
    for (const entry of entries) {
      const next = normalizeEntry(entry, (sha) => commits.get(ids.get(sha) ?? ''));
      const [from, to] = [insideRoot(project.root, entry.path), insideRoot(project.root, next.path)];
      const isLink = from !== join(realPath(project.root), entry.path);
      const path = isLink || exists(to) || taken.has(to) ? entry.path : next.path;
      taken.add(to);
      const changes = path === entry.path ? next.changes : [...next.changes, `moves to ${path}`];
      if (write && changes.length > 0) {
        await writeFile(
          from,
          editBytes(entry.path, readBytes(from), () => next.text),
          { label: entry.path },
        );
        if (path !== entry.path) {
          moveFile(from, to);
          removeAndTidy(from, project.root);
        }
      }
      const needs = openFormat(project, 'devlog').parse({ path, text: next.text }).problems().filter(isError);
      outcomes.push({
        path: entry.path,
        changes,
        needs: needs.map(({ message }) => message),
      });
    }
    return outcomes.filter(({ changes, needs }) => changes.length + needs.length > 0);
  });
}

/** The entries that so many release tags hold, and the newest tag that lets them go. */
export async function pruneEntries(project: Project, releases: number, write: boolean) {
  const tag = (await releaseTags(project))[releases - 1];
  const released = new Set(tag ? await filesAt(project, `refs/tags/${tag}`, DEVLOG_ROOT) : []);
  // Git could not give back what is not committed.
  const edited = new Set((await uncommittedFiles(project, [DEVLOG_ROOT])).map(({ path }) => path));
  const entries = readEntries(project, [])
    .filter(({ path }) => released.has(path) && !edited.has(path))
    .map(describe);
  if (write) for (const { path } of entries) removeAndTidy(posix.join(project.root, path), project.root);
  return { tag, entries };
}
