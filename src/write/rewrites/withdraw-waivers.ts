import { citedBy } from '../../core/links/citations.ts';
import { withoutCitations } from '../../core/links/relink-text.ts';
import { formatOf, type Project } from '../../core/project.ts';
import { shasOf } from '../../git/commits.ts';
import { uncommittedFiles } from '../../git/worktree.ts';
import { must, unique } from '../../system/collections.ts';
import { saveLogs } from '../commit-logs.ts';
import type { PlannedEdit } from '../edit-logs.ts';
import type { Move } from './relink.ts';
import type { MixedSquash } from './squashed.ts';

/**
 * Takes the squashed commits out of their waivers, which did not cover the work that was squashed in. A waiver that
 * is left with no commit is deleted, in a commit of its own so that its words stay in the history.
 * Returns the paths of the waivers.
 */
export async function withdrawWaivers(
  project: Project,
  squashes: readonly MixedSquash[],
  moves: readonly Move[],
): Promise<string[]> {
  const all = unique(squashes.flatMap(({ waivers }) => waivers.map(({ path }) => path)));
  if (all.length === 0) return [];
  const dirty = new Set((await uncommittedFiles(project, all)).map(({ path }) => path));
  const paths = all.filter((path) => !dirty.has(path));
  const commits = squashes.map(({ commit }) => commit);
  const squashed = new Set(shasOf(commits));
  const title = 'withdraw a waiver after a squash';
  const planned = paths.map((path): PlannedEdit => {
    const format = must(formatOf(project, path));
    const gone = moves
      .filter(({ cited, sha }) => cited.record.path === path && squashed.has(sha))
      .map(({ cited }) => cited.sha);
    const apply = (text = '') => {
      const log = format.parse({ path, text });
      return log.records.flatMap(citedBy).every(({ sha }) => gone.includes(sha))
        ? ''
        : withoutCitations(log, gone);
    };
    return { format, commits, plan: () => ({ path, title, apply, mayDelete: true }) };
  });
  await saveLogs(project, planned, project.config.relink === 'commit');
  return paths;
}
