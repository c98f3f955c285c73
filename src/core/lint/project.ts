import { isWithin } from '../../system/paths.ts';
import { fromRoot } from '../../system/read-files.ts';
import { withProgress } from '../../system/terminal/progress.ts';
import { withKeptLogs } from '../detect.ts';
import type { LogFormat } from '../format.ts';
import { openProject } from '../project.ts';
import type { LintReport } from './problems.ts';
import { lintStaged } from './staged.ts';
import { lintWorktree } from './worktree.ts';

/** The `lint` command. `paths` are as the user typed them. */
export async function lintProject(options: {
  paths?: string[];
  staged?: boolean;
  strict?: boolean;
}): Promise<LintReport> {
  const configured = await openProject();
  const paths = options.paths?.map((path) => fromRoot(configured.root, path)) ?? [];
  // A log that the config leaves out on purpose is checked only when the user names it.
  const isNamed = ({ roots }: LogFormat) => paths.some((path) => roots.some((root) => isWithin(path, root)));
  const project = withKeptLogs(configured, (format) => !configured.config.namesLogs || isNamed(format));
  const lint = options.staged ? lintStaged : lintWorktree;
  return withProgress('checking the logs', () => lint(project, { paths, strict: options.strict }));
}
