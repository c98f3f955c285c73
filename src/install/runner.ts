import { join } from 'node:path';
import attributes from '../../templates/gitattributes?raw';
import type { Step } from '../core/setup.ts';
import type { Repo } from '../git/repo.ts';
import { exists, insideRoot } from '../system/read-files.ts';
import { removeAndTidy } from '../system/write-files.ts';
import { RUNNER, runScript } from './shims.ts';
import { fileStep } from './steps.ts';

// A checkout with CRLF line ends would break the script.
const ATTRIBUTES = '.loghooks/.gitattributes';

/** The script that committed hook lines call, so that they need hold no path of any one machine. */
export function planRunner({ root }: Repo, packageDir: string): Step[] {
  return [
    ...fileStep(insideRoot(root, RUNNER), runScript(packageDir), {
      target: RUNNER,
      change: 'finds loghooks in any clone',
      commit: true,
    }),
    ...(exists(join(root, ATTRIBUTES))
      ? []
      : fileStep(insideRoot(root, ATTRIBUTES), attributes, {
          target: ATTRIBUTES,
          change: 'keeps that script LF',
          commit: true,
        })),
  ];
}

export function planRunnerRemoval({ root }: Repo): Step[] {
  const paths = [RUNNER, ATTRIBUTES].filter((path) => exists(insideRoot(root, path)));
  return paths.map((path) => ({
    target: path,
    change: 'removed',
    commit: true,
    apply: () => removeAndTidy(join(root, path), root),
  }));
}
