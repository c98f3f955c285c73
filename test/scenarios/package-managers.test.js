import { expect, test } from 'vitest';
import { addPackageManager, otherRelease } from '../support/package-managers.js';
import { adopt, plainRepo, suggested } from '../support/sandbox.js';

const IGNORED = 'node_modules\n*.tgz\n.yarn\n.pnp.*\n';
const WORKSPACE = { workspaces: ['web'] };
const PNPM_WORKSPACE = { 'pnpm-workspace.yaml': 'packages:\n  - web\n' };
const YARN_1 = { packageManager: 'yarn@1.22.22' };
const YARN_4 = { packageManager: 'yarn@4.18.1' };

function nodeProject(fields = {}, files = {}) {
  const repo = plainRepo();
  repo.commit('chore: node', {
    'package.json': `${JSON.stringify({ name: 'shop', private: true, ...fields }, null, 2)}\n`,
    'web/package.json': '{\n  "name": "web",\n  "version": "1.0.0"\n}\n',
    '.gitignore': IGNORED,
    ...files,
  });
  return repo;
}

const CASES = [
  ['npm, at a workspace root', 'npm', WORKSPACE, {}, 'npm ci'],
  ['pnpm, at a workspace root', 'pnpm', {}, PNPM_WORKSPACE, 'pnpm install --frozen-lockfile'],
  ['bun, at a workspace root', 'bun', WORKSPACE, { 'bunfig.toml': '' }, 'bun install --frozen-lockfile'],
  ['Yarn 1, at a workspace root', 'yarn1', { ...WORKSPACE, ...YARN_1 }, {}, 'yarn install --frozen-lockfile'],
  ['Yarn 1, in a workspace member', 'yarn1', { ...WORKSPACE, ...YARN_1 }, {}, 'yarn install --frozen-lockfile', 'web'],
  ["Yarn 4 with Plug'n'Play, at a workspace root", 'yarn4', { ...WORKSPACE, ...YARN_4 }, {}, 'yarn install --immutable'],
  ['Yarn 4 with node_modules', 'yarn4', {}, { '.yarnrc.yml': 'nodeLinker: node-modules\n' }, 'yarn install --immutable'],
].map(([title, manager, fields, files, install, cwd = '.']) => ({ title, manager, fields, files, install, cwd }));

test.for(CASES)("$title: a teammate's install brings the hooks", (given, { skip }) => {
  const repo = addPackageManager(nodeProject(given.fields, given.files), given.manager, skip);
  const { out } = repo.ok('install', '--husky', { cwd: given.cwd });
  repo.must(`${suggested(out, 'Commit the set-up:')} && git push -q`, { cwd: given.cwd });
  expect(repo.status()).toBe('');
  expect(repo.sh(`git grep -e ${repo.home} -e https://registry`).stdout).toBe('');

  const mate = addPackageManager(repo.clone('mate'), given.manager, skip);
  // The teammate has neither the first clone nor its caches.
  mate.env.XDG_CACHE_HOME = mate.env.XDG_DATA_HOME = mate.env.npm_config_cache = mate.path('../cache');
  mate.must(`rm -rf ../repo ../.yarn ../.bun && ${given.install}`);
  expect(mate.status()).toBe('');
  mate.commit('feat: work');
  mate.must(suggested(mate.push().out, 'Write it:'));
  expect(mate.push().code).toBe(0);
});

test('the copy in node_modules packs the same tarball, and uninstalls itself', () => {
  const repo = nodeProject();
  repo.must('npm install && git add -A && git commit -qm lock');
  const before = repo.head();
  adopt(repo, '--husky');
  expect(repo.must('npx --no loghooks install --husky')).toContain('Nothing was changed');
  repo.must('npx --no loghooks uninstall');
  expect(repo.git('diff', '--name-only', before)).toBe('.loghooks/baseline.json\n.loghooksrc.json\nDEBUG_LOG.md');
  expect(repo.exists('node_modules/loghooks')).toBe(false);
});

test('install replaces the git dependency of an earlier release, and that commit needs no record', () => {
  const repo = nodeProject({
    scripts: { prepare: 'loghooks prepare --husky || exit 0' },
    devDependencies: { loghooks: 'git+file:///somewhere/loghooks' },
  });
  repo.write('.husky/pre-commit', 'true\n');
  repo.write('node_modules/loghooks/package.json', '{"name":"loghooks","version":"0.1.0"}');
  repo.write('node_modules/loghooks/dist/loghooks.cjs', 'process.exit(1)');
  adopt(repo);
  expect(JSON.parse(repo.read('package.json')).devDependencies.loghooks).toMatch(/^file:\.loghooks\/loghooks-/);
  expect(repo.json('doctor').findings).toEqual([]);
});

test('a later release replaces the tarball, the dependency and the lockfile', () => {
  const repo = nodeProject();
  adopt(repo, '--husky');
  repo.must(`node ${otherRelease(repo, '9.0.0')} install && npm ci`);
  expect(repo.must('npx --no -- loghooks --version')).toBe('9.0.0');
});

test('a package manager that is missing is named, and a second install finishes the work', ({ skip }) => {
  const repo = nodeProject(YARN_1);
  repo.must('mkdir ../bin && for tool in git sh cat node; do ln -s "$(command -v $tool)" ../bin; done');
  expect(repo.cli('install', '--husky', { env: { PATH: repo.path('../bin') } })).toMatchObject({
    code: 2,
    out: expect.stringContaining('yarn is not on PATH'),
  });
  addPackageManager(repo, 'yarn1', skip).ok('install', '--husky');
  expect(repo.read('yarn.lock')).toContain('.loghooks/loghooks-');
});
