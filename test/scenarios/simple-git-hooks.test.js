import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectHooksToWork, setupState } from '../support/hosts.js';
import { adopt, plainRepo, snapshot, TOOLS } from '../support/sandbox.js';

const RUN = `node ${join(TOOLS, 'simple-git-hooks/cli.js')}`;
// Each command can be made to fail. The second also keeps what git gave it.
const OWN = {
  'pre-commit': 'test ! -f "$HOME/refuse"',
  'pre-push': 'cat >"$HOME/pushed" && echo "$1" >>"$HOME/pushed" && test ! -f "$HOME/refuse"',
};
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const manifest = (fields) => json({ name: 'shop', private: true, ...fields });
const IN_MANIFEST = { 'package.json': manifest({ 'simple-git-hooks': OWN }) };

function project(files, run = RUN) {
  const repo = plainRepo();
  repo.commit('chore: hooks', { 'package.json': manifest(), '.gitignore': 'node_modules\n', ...files });
  repo.must(`git push -q && ${run}`);
  return repo;
}

const stateOf = (repo, files) => setupState(repo) + snapshot(repo, Object.keys(files).join(' '));

function expectGate(repo) {
  repo.commit('feat: work');
  expect(repo.push()).toMatchObject({ code: 1, out: expect.stringContaining('push blocked') });
}

test.each([
  ['package.json', IN_MANIFEST],
  ['a JSON file', { '.simple-git-hooks.json': json(OWN) }],
  ['CommonJS', { 'simple-git-hooks.cjs': `module.exports = ${JSON.stringify(OWN)}` }],
  ['an ES module', { '.simple-git-hooks.mjs': `const hooks = ${json(OWN)}export default hooks;\n` }],
  [
    'a file that a script names',
    {
      'package.json': manifest({ scripts: { prepare: 'simple-git-hooks ./config/hooks.json' } }),
      'config/hooks.json': json(OWN),
    },
    `${RUN} ./config/hooks.json`,
  ],
  [
    'the package.json of a subfolder',
    { 'web/package.json': IN_MANIFEST['package.json'] },
    `cd web && ${RUN}`,
  ],
])('a config in %s is joined, keeps the gate at its next run, and is restored', (_, files, run = RUN) => {
  const repo = project(files, run);
  const before = stateOf(repo, files);
  expect(adopt(repo).out).toContain('through simple-git-hooks');
  repo.must(run);
  expect(repo.ok('install').out).toContain('Nothing was changed');
  expect(repo.sh('touch ../refuse && git commit --allow-empty -m own').code).toBe(1);
  repo.must('rm ../refuse');
  expectGate(repo);
  repo.ok('uninstall');
  expect(stateOf(repo, files)).toBe(before);
});

test('of several config files, the one that simple-git-hooks reads is joined', () => {
  const js = ['.', ''].flatMap((dot) => ['cjs', 'js', 'mjs'].map((type) => `${dot}simple-git-hooks.${type}`));
  const names = [...js, '.simple-git-hooks.json', 'simple-git-hooks.json'];
  const repo = project(IN_MANIFEST);
  for (const name of names.toReversed()) {
    const start = { mjs: 'export default ', json: '' }[name.split('.').pop()] ?? 'module.exports = ';
    repo.write(name, start + json({ 'pre-commit': `echo ${name}` }));
    repo.must(RUN);
    expect(repo.read('.git/hooks/pre-commit')).toContain(`echo ${name}`);
    expect(repo.ok('install', '--dry-run').out).toContain(` ${name} `);
  }
});

test("all four hooks work, and the project's pre-push command gets git's input and can block", () => {
  const repo = project(IN_MANIFEST);
  adopt(repo);
  repo.must(RUN);
  expectHooksToWork(repo);
  expect(repo.read('../pushed')).toMatch(new RegExp(`^HEAD ${repo.head()} refs/heads/main \\w+\norigin\n$`));
  expect(repo.sh('touch ../refuse && git push origin HEAD:other').code).toBe(1);
  expect(repo.ok('doctor', { env: { SKIP_SIMPLE_GIT_HOOKS: '1' } }).out).toContain('unset SKIP_SIMPLE');
});

test('a set-up commit that also changes code needs a record', () => {
  const repo = project({ '.simple-git-hooks.json': json(OWN) });
  repo.ok('install');
  repo.must('echo "pay();" >pay.js && git add -A && git commit -qm "chore: set up loghooks"');
  expect(repo.push()).toMatchObject({ code: 1, out: expect.stringContaining('push blocked') });
});

test('when simple-git-hooks arrives later, doctor says so and --fix joins it', () => {
  const repo = plainRepo();
  repo.write('.git/hooks/post-commit', '#!/bin/sh\necho ran >"$HOME/mine"\n', 0o755);
  adopt(repo);
  repo.write('package.json', IN_MANIFEST['package.json']);
  expect(repo.cli('doctor')).toMatchObject({ code: 1, out: expect.stringContaining('simple-git-hooks') });
  repo.must(RUN);
  repo.ok('doctor', '--fix');
  repo.must(`${RUN} && rm ../mine && git add -A && git commit -qm "chore: hooks"`);
  expect(repo.read('../mine')).toBe('ran\n');
  expectGate(repo);
});

test('a hook that preserveUnused keeps is not named in the config, and still runs', () => {
  const repo = project({ '.simple-git-hooks.json': json({ preserveUnused: ['pre-push'] }) });
  repo.write('.git/hooks/pre-push', '#!/bin/sh\necho ran >"$HOME/mine"\n', 0o755);
  adopt(repo);
  repo.must(RUN);
  expect(repo.read('.simple-git-hooks.json')).not.toContain('pre-push.sh');
  expect(repo.read('../mine')).toBe('ran\n');
  expectGate(repo);
});

test('under a global core.hooksPath, its run leaves our hooks alone, and teammates still get the gate', () => {
  const repo = project(IN_MANIFEST);
  repo.git('config', '--global', 'core.hooksPath', '~/global');
  const before = setupState(repo);
  adopt(repo, '--husky');
  repo.must(RUN);
  expectGate(repo);
  const mate = repo.clone('mate');
  mate.must(`npm ci && ${RUN}`);
  expectGate(mate);
  repo.ok('uninstall');
  repo.must(RUN);
  expect(setupState(repo)).toBe(before);
  mate.must(`git config --global --unset core.hooksPath && git clone -q ../remote.git ../plain`);
  const plain = repo.at('plain');
  plain.must(RUN);
  expectGate(plain);
});

test("with --vendor, a teammate's run of simple-git-hooks brings the gate, under core.autocrlf too", () => {
  const repo = project({ '.simple-git-hooks.cjs': `module.exports = ${json(OWN)}` });
  adopt(repo, '--vendor');
  const mate = repo.clone('mate', '-c', 'core.autocrlf=true');
  mate.must(RUN);
  expectGate(mate);
  mate.must('node .loghooks/run.cjs install');
  expect(mate.status()).toBe('');
});

test("with --husky, simple-git-hooks stays in charge, and a teammate's npm install brings the hooks", () => {
  const repo = project({ 'package.json': manifest({ scripts: { prepare: RUN }, 'simple-git-hooks': OWN }) });
  const before = repo.read('package.json');
  adopt(repo, '--husky');
  expect(repo.exists('.husky')).toBe(false);
  const mate = repo.clone('mate');
  mate.must('npm ci');
  expect(mate.status()).toBe('');
  expect(mate.json('doctor').findings).toEqual([]);
  expectGate(mate);
  expect(mate.sh('touch ../refuse && git commit --allow-empty -m own').code).toBe(1);
  repo.ok('uninstall');
  expect(repo.read('package.json')).toBe(before);
});
