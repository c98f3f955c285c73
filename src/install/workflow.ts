// The CI workflows that `check --print-workflow` prints.

import { posix } from 'node:path';
import { stringify } from 'yaml';
import githubTemplate from '../../templates/github-workflow.yml?raw';
import gitlabTemplate from '../../templates/gitlab-workflow.yml?raw';
import { readManifest } from '../core/config/data.ts';
import { canRunVendored, VENDORED_RUNNER } from '../core/vendored.ts';
import type { Repo } from '../git/repo.ts';
import { shellQuote } from '../system/command.ts';
import { readText } from '../system/read-files.ts';
import { dependencyKind, locateInstall } from './package-json.ts';
import { detectPackageManager, type PackageManager, type PackageManagerName } from './package-managers.ts';

export type CiService = 'github' | 'gitlab';

export interface Workflow {
  text: string;
  /** The workflow runs a vendored copy, and the repository has none yet. */
  lacksCopy: boolean;
}

/** What puts a package manager on the PATH of a machine that has Node, npm and Yarn 1. */
interface Setup {
  github: object[];
  gitlab: string[];
}

interface Job {
  setup: Setup;
  lines: string[];
}

const NO_SETUP: Setup = { github: [], gitlab: [] };

const VENDORED_JOB: Job = { setup: NO_SETUP, lines: [`node ${VENDORED_RUNNER} check`] };

/** Each `run` starts only an installed program. `bunx`, `dlx` and a plain `npx` would download a package of that name. */
const COMMANDS: Record<PackageManagerName, { lockedInstall: string; run: string }> = {
  npm: { lockedInstall: 'npm ci', run: 'npx --no' },
  pnpm: { lockedInstall: 'pnpm install --frozen-lockfile', run: 'pnpm exec' },
  bun: { lockedInstall: 'bun install --frozen-lockfile', run: 'bun run' },
  yarn1: { lockedInstall: 'yarn install --frozen-lockfile', run: 'yarn run' },
  'yarn2+': { lockedInstall: 'yarn install --immutable', run: 'yarn run' },
};

/** The workflow runs the project's dependency on loghooks if it has one, and otherwise the vendored copy. */
export async function makeWorkflow(repo: Repo | undefined, service: CiService): Promise<Workflow> {
  const job = repo && (await dependencyJob(repo));
  const write = service === 'github' ? githubWorkflow : gitlabWorkflow;
  return { text: write(job ?? VENDORED_JOB), lacksCopy: !job && !(repo && canRunVendored(repo.root)) };
}

async function dependencyJob(repo: Repo): Promise<Job | undefined> {
  const location = await locateInstall(repo);
  const manager = dependencyKind(location) && detectPackageManager(location);
  if (!manager) return undefined;
  const { lockedInstall, run } = COMMANDS[manager.name];
  const install = manager.lockfile ? lockedInstall : `${manager.program} install`;
  return {
    setup: setupOf(repo.root, manager),
    lines: [inFolder(manager.installDir, install), inFolder(manager.packageDir, `${run} loghooks check`)],
  };
}

function setupOf(root: string, { name, installDir, lockfile }: PackageManager): Setup {
  if (name === 'bun')
    return { github: [{ uses: 'oven-sh/setup-bun@v2' }], gitlab: ['npm install --global bun'] };
  if (name === 'pnpm') {
    const manifest = posix.join(installDir, 'package.json');
    const isDeclared = readManifest(root, manifest).packageManager !== undefined;
    // pnpm 9 and later refuse the lockfile of pnpm 8. Version 10 switches to the one that package.json declares.
    const isOld = lockfile && /^lockfileVersion: ['"]?6/.test(readText(root, lockfile)?.text ?? '');
    const version = isOld ? 8 : 10;
    // The action fails if it is given a version besides the declared one.
    const input = isDeclared ? { package_json_file: manifest } : { version };
    return {
      github: [{ uses: 'pnpm/action-setup@v4', with: input }],
      gitlab: [`npm install --global pnpm@${version}`],
    };
  }
  // Yarn 1 hands over to a release that the project has committed. Any other comes through corepack.
  if (name === 'yarn2+' && !readManifest(root, posix.join(installDir, '.yarnrc.yml')).yarnPath)
    return { github: [{ run: 'corepack enable' }], gitlab: ['corepack enable'] };
  return NO_SETUP;
}

/** GitLab runs all lines in one shell, so the change of folder stays in a subshell. */
function inFolder(folder: string, line: string): string {
  // GitHub would evaluate an expression in a folder's name, even between quotes.
  const path = shellQuote(`./${folder}`).replace(/\$(?=\{\{)/g, () => "$''");
  return folder === '.' ? line : `(cd ${path} && ${line})`;
}

/** The template is shipped as a whole workflow for npm, so its own `run` steps are replaced. */
function githubWorkflow({ setup, lines }: Job): string {
  const steps = [...setup.github, ...lines.map((run) => ({ run }))];
  return githubTemplate.replace(/^ +- run: .*\r?\n/gm, '') + indentedYaml(steps, 6);
}

function gitlabWorkflow({ setup, lines }: Job): string {
  // Even an empty before_script is needed, to replace the project's default one, which is for another image.
  return gitlabTemplate + indentedYaml({ before_script: setup.gitlab, script: lines }, 2);
}

function indentedYaml(value: object, columns: number): string {
  return stringify(value, { lineWidth: 0 }).replace(/^(?=.)/gm, ' '.repeat(columns));
}
