import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { addPackageManager } from '../support/package-managers.js';
import { adopt, emptyFolder, installedRepo, plainRepo, suggested } from '../support/sandbox.js';

const PULL_REQUEST = { CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_BASE_REF: 'main' };
const MERGE_REQUEST = { CI: 'true', CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' };
const DEPENDENT = { devDependencies: { loghooks: 'file:.loghooks/loghooks-0.2.0.tgz' } };
const manifest = (fields) => `${JSON.stringify({ name: 'shop', private: true, ...fields }, null, 2)}\n`;

const githubSteps = (repo) => parse(repo.ok('check', '--print-workflow').stdout).jobs.check.steps;
const gitlabJob = (repo) => parse(repo.ok('check', '--print-workflow', 'gitlab').stdout).loghooks;
// corepack would change this machine's own Node, and the sandbox has its Yarn already.
const runLines = (repo) =>
  githubSteps(repo)
    .map(({ run }) => run)
    .filter((run) => run && run !== 'corepack enable');

/** In a fresh clone, GitHub's lines fail a commit with no record, and GitLab's pass once it has one. */
function expectJobsToWork(repo, prepareClone = (clone) => clone) {
  const [lines, { script }] = [runLines(repo), gitlabJob(repo)];
  expect(script).toEqual(lines);
  for (const line of lines) expect(line).not.toMatch(/\n|\$\{\{/);
  repo.git('switch', '-qc', 'topic');
  repo.commit('feat: unlogged');
  repo.git('push', '-q', '--no-verify', 'origin', 'topic');
  const ci = prepareClone(repo.clone('ci', '--branch=topic'));
  for (const line of lines.slice(0, -1)) ci.must(line, { env: PULL_REQUEST });
  expect(ci.sh(lines.at(-1), { env: PULL_REQUEST })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^::error .*feat: unlogged/m),
  });
  ci.draft('HEAD');
  ci.must(['set -e', ...script].join('\n'), { env: MERGE_REQUEST });
}

test('with no package.json, the job runs the vendored copy', () => {
  const repo = plainRepo();
  repo.commit('chore: python', { 'pyproject.toml': '[project]\nname = "shop"\n' });
  adopt(repo, '--vendor');
  expect(repo.ok('check', '--print-workflow').stderr).toBe('');
  expectJobsToWork(repo);
});

test.for([
  { manager: 'npm', install: 'npm ci' },
  { manager: 'npm', install: "(cd './my $''{{ app }}' && npm ci)", folder: `my \${{ app }}` },
  {
    manager: 'pnpm',
    install: 'pnpm install --frozen-lockfile',
    files: { 'pnpm-workspace.yaml': 'packages: []\n' },
  },
  { manager: 'bun', install: 'bun install --frozen-lockfile', files: { 'bunfig.toml': '' } },
  { manager: 'yarn1', install: 'yarn install --frozen-lockfile', fields: { packageManager: 'yarn@1.22.22' } },
  { manager: 'yarn4', install: 'yarn install --immutable', fields: { packageManager: 'yarn@4.18.1' } },
])(
  'with a dependency, the job runs $install',
  ({ manager, install, files, fields, folder = '.' }, { skip }) => {
    const repo = addPackageManager(plainRepo(), manager, skip);
    const ignored = 'node_modules\n.yarn\n.pnp.*\n';
    repo.commit('chore: node', {
      [`${folder}/package.json`]: manifest(fields),
      '.gitignore': ignored,
      ...files,
    });
    adopt(repo, '--husky', { cwd: folder });
    expect(runLines(repo)[0]).toBe(install);
    expectJobsToWork(repo, (clone) => addPackageManager(clone, manager, skip));
  },
);

test('with neither a dependency nor a vendored copy, stderr says how to add the copy', () => {
  const repo = installedRepo();
  repo.write('package.json', manifest());
  const { stdout, stderr } = repo.ok('check', '--print-workflow');
  expect(runLines(repo)).toEqual(['node .loghooks/run.cjs check']);
  repo.must(suggested(stderr, 'then commit it:'));
  expect(repo.ok('check', '--print-workflow')).toMatchObject({ stdout, stderr: '' });
});

test.each([
  [
    'pnpm that package.json declares',
    { packageManager: 'pnpm@9.1.0' },
    {},
    { with: { package_json_file: 'package.json' } },
  ],
  ["pnpm 8's lockfile", {}, { 'pnpm-lock.yaml': "lockfileVersion: '6.0'\n" }, { with: { version: 8 } }],
  ['Yarn 4 that is not committed', { packageManager: 'yarn@4.1.0' }, {}, { run: 'corepack enable' }],
  ['Yarn 4 that is committed', {}, { '.yarnrc.yml': 'yarnPath: y.cjs\n' }, { run: 'yarn install' }],
  ['npm with no lockfile', {}, {}, { run: 'npm install' }],
])('the step after Node fits %s', (_, fields, files, step) => {
  const repo = plainRepo();
  repo.stage({ 'package.json': manifest({ ...DEPENDENT, ...fields }), ...files });
  expect(githubSteps(repo)[2]).toMatchObject(step);
});

test('both jobs fetch the whole history, and print outside a repository too', () => {
  const folder = emptyFolder();
  expect(githubSteps(folder)[0].with['fetch-depth']).toBe(0);
  expect(gitlabJob(folder).variables.GIT_DEPTH).toBe(0);
});

test('an unknown service is refused, with the known ones', () => {
  expect(emptyFolder().cli('check', '--print-workflow', 'jenkins')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('github, gitlab'),
  });
});
