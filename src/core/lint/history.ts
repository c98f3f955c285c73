import { publishedTips } from '../../git/refs.ts';
import { isReleased } from '../../git/releases.ts';
import type { LogFile } from '../format.ts';
import { loadVersions } from '../logs.ts';
import { formatOf, type Project } from '../project.ts';
import { editProblems } from './new-problems.ts';
import type { Problem } from './problems.ts';

/** The rules on how a log may change from one commit to the next. `after` is undefined for a deleted file. */
export async function changeProblems(
  project: Project,
  path: string,
  after: LogFile | undefined,
  befores: readonly LogFile[],
): Promise<Problem[]> {
  const format = formatOf(project, path);
  if (!format) return [];
  if (!after && format.keptForARelease && (await isReleased(project, path)) === false) {
    const message =
      'This entry is deleted, though there has been no release since its merge. Keep it until there is one.';
    return [{ file: path, line: 1, rule: 'deleted-early', severity: 'warning', message }];
  }
  return editProblems(format, after ?? { path, text: '' }, befores, async () => {
    const names = (await publishedTips(project)).map((sha) => `${sha}:${path}`);
    const versions = await loadVersions(project, names);
    return names.flatMap((name) => versions.read(name, path)?.text ?? []);
  });
}
