// `report --html`.
import { statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { withLogsInUse } from '../../../core/detect.ts';
import type { Project } from '../../../core/project.ts';
import { formatOf } from '../../../core/project.ts';
import { ignoredPaths } from '../../../git/worktree.ts';
import { unique } from '../../../system/collections.ts';
import { attempt, UserError } from '../../../system/errors.ts';
import { realPath } from '../../../system/read-files.ts';
import { workingFolder } from '../../../system/run-context.ts';
import { withProgress } from '../../../system/terminal/progress.ts';
import { plural, quoted } from '../../../system/text.ts';
import { writeFile } from '../../../system/write-files.ts';
import type { Selection } from '../select.ts';
import { collectPage } from './collect.ts';
import { pageHtml } from './html.ts';

export interface WrittenPage {
  /** Absolute. */
  path: string;
  records: number;
  /** The logs in the page that git usually ignores, which their author may take for private. */
  localLogs: string[];
}

export async function writePage(project: Project, selection: Selection, typed: string): Promise<WrittenPage> {
  const path = checkTarget(project, typed);
  return withProgress('reading the commits and the logs', async () => {
    const page = await collectPage(project, selection);
    await writeFile(path, await pageHtml(page), { label: typed });
    const fileOf = ({ place }: { place: string }) => place.replace(/:\d+$/, '');
    const ignored = new Set(await ignoredPaths(project, unique(page.records.map(fileOf))));
    const local = withLogsInUse(project).formats.filter(({ name, isLocal }) =>
      page.records.some((record) => record.log === name && (isLocal || ignored.has(fileOf(record)))),
    );
    return { path, records: page.records.length, localLogs: local.map(({ label }) => label) };
  });
}

export function describePage({ path, records, localLogs }: WrittenPage): string[] {
  return [
    `Wrote ${path}, with ${plural(records, 'record')}. Open it in a browser.`,
    ...localLogs.map(
      (label) => `It includes the ${label} log, which git usually ignores. Read it before you share it.`,
    ),
  ];
}

/** The user may name any file, in the repository or not, but a slip must not replace a log or a device. */
function checkTarget(project: Project, typed: string): string {
  const path = resolve(workingFolder(), typed);
  const remedy = 'Name a file for the page, as in: --html report.html';
  const stats = attempt(() => statSync(path));
  if (/[/\\]$/.test(typed) || (stats && !stats.isFile()))
    throw new UserError(`--html ${quoted(typed)} is not a regular file.`, remedy);
  const format = formatOf(
    withLogsInUse(project),
    relative(project.root, realPath(path)).replaceAll(sep, '/'),
  );
  if (format) throw new UserError(`--html ${quoted(typed)} is a file of the ${format.label} log.`, remedy);
  return path;
}
