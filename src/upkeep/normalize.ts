import { join } from 'node:path';
import { unique } from '../base/collections.ts';
import { editBytes } from '../files/encoding.ts';
import { exists, insideRoot, readBytes, realPath } from '../files/read.ts';
import { moveFile, removeAndTidy, writeFile } from '../files/write.ts';
import { devlog } from '../formats/devlog/index.ts';
import { namedShas, normalizeEntry } from '../formats/devlog/normalize.ts';
import { isError } from '../formats/shared/problems.ts';
import { parseSubject } from '../gate/message.ts';
import { readEach } from '../git/commits.ts';
import { resolveCommits } from '../git/objects.ts';
import type { Project } from '../project/project.ts';
import { withLogLock } from '../store/edit-logs.ts';
import { readEntries } from './entries.ts';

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
      if (write && next.changes.length > 0) {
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
      const needs = devlog(project.config).parse({ path, text: next.text }).problems().filter(isError);
      outcomes.push({
        path: entry.path,
        changes: next.changes.filter((change) => path === next.path || !change.startsWith('moves')),
        needs: needs.map(({ message }) => message),
      });
    }
    return outcomes.filter(({ changes, needs }) => changes.length + needs.length > 0);
  });
}
