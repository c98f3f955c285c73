import { expect, test } from 'vitest';
import { expectHooksToWork, HUSKY, needs, pack, setupState } from '../support/hosts.js';
import { adopt, plainRepo, suggested } from '../support/sandbox.js';

const NPM = 'npm --offline --no-audit --no-fund';

test("our lines join husky's hooks, survive husky, run in a new worktree, and come out exactly", () => {
  const repo = plainRepo();
  repo.write('.husky/pre-push', 'wc -l >>"$HOME/seen"\nexit 0');
  repo.must(`${HUSKY} && git add -A && git commit -qm husky`);
  const before = setupState(repo);
  expect(repo.ok('install').out).toContain('through husky');
  expect(repo.exists('../seen')).toBe(false);
  repo.must(`${HUSKY} && git add -A && git commit -qm "chore: set up" && git push -q`);
  expect(repo.read('../seen').trim()).toBe('1');
  expect(repo.sh(`git grep ${repo.home}`).stdout).toBe('');
  repo.git('worktree', 'add', '-q', '-b', 'side', '../side');
  expectHooksToWork(repo.at('side'));
  repo.ok('uninstall');
  expect(setupState(repo)).toBe(before);
});

test('when husky arrives later, doctor sees it and --fix joins it', () => {
  const repo = plainRepo();
  adopt(repo);
  repo.must(HUSKY);
  const { findings } = repo.json('doctor');
  expect(findings).toMatchObject([{ check: 'hooks', severity: 'error' }]);
  repo.must(findings[0].remedy);
  repo.must('git add -A && git commit -qm "chore: mend" && git push -q');
  expectHooksToWork(repo);
});

test("--husky carries old hooks over, and a teammate's npm install brings the hooks and the driver", () => {
  const repo = plainRepo();
  repo.commit('chore: node', {
    'package.json': '{\n\t"name": "shop",\n\t"scripts": { "prepare": "echo built" }\n}\n',
    '.gitignore': 'node_modules\n',
  });
  repo.write('.git/hooks/commit-msg', '#!/bin/sh\n! grep -q forbidden "$1"\n', 0o755);
  expect(repo.ok('install').out).toContain('--husky');
  const out = repo.must(`npx --offline --yes --package=${pack(repo)} loghooks install --husky`, {
    env: { npm_config_offline: 'true' },
  });
  expect(out).toContain('through husky');
  repo.must('git add -A && git commit -qm "chore: set up loghooks" && git push -q');
  expect(repo.sh('git commit --allow-empty -m forbidden').code).toBe(1);

  const mate = repo.clone('mate');
  mate.must(`${NPM} install`);
  expect(mate.status()).toBe('');
  expect(mate.git('check-attr', 'merge', 'DEBUG_LOG.md')).toBe('DEBUG_LOG.md: merge: loghooks');
  mate.commit('feat: work');
  expect(suggested(mate.push().out, 'Write it:')).toMatch(/^npx --no loghooks draft/);

  const server = repo.clone('server');
  expect(server.must(`${NPM} ci --omit=dev`)).toContain('built');
  server.must(`rm -rf .git && ${NPM} ci`);
});

test('--husky works from a subfolder of a monorepo, and uninstall undoes it exactly', () => {
  const repo = plainRepo();
  repo.commit('chore: node', { 'web/package.json': '{"name":"web"}' });
  repo.write('.git/hooks/pre-push', '#!/bin/sh\nwc -l >"$HOME/seen"\n', 0o755);
  const before = setupState(repo);
  const { out } = repo.ok('install', '--husky', { cwd: 'web' });
  repo.must(`${suggested(out, 'Commit the set-up:')} && git push -q`, { cwd: 'web' });
  expect(repo.git('config', 'core.hooksPath')).toBe('web/.husky/_');
  expect(repo.read('../seen').trim()).toBe('1');
  expect(repo.status()).toBe('');
  expect(repo.ok('install', '--husky').out).toContain('Nothing was changed');
  repo.write('web/node_modules/loghooks/dist/loghooks.cjs', 'console.error("own copy")');
  expect(repo.sh('git commit --allow-empty -m x').out).toContain('own copy');
  repo.ok('uninstall');
  expect(setupState(repo)).toBe(before);
  expect(repo.read('web/package.json')).toBe('{"name":"web"}');
  expect(repo.exists('web/.husky')).toBe(false);
});

test("when git-lfs overwrites husky's entry, doctor sees it, and after --fix both run", ({ skip }) => {
  needs('git-lfs', skip);
  const repo = plainRepo();
  repo.write('.husky/pre-commit', 'true\n');
  repo.must(HUSKY);
  adopt(repo);
  repo.must('git lfs install --local --force && git lfs track "*.bin"');
  expect(repo.cli('doctor').code).toBe(1);
  repo.ok('doctor', '--fix');
  repo.must('echo large >a.bin && git add -A && git commit -qm "feat: large"');
  expect(repo.push().code).toBe(1);
  repo.draft();
  expect(repo.push().code).toBe(0);
  expect(repo.must('find ../remote.git/lfs/objects -type f -exec cat {} +')).toBe('large');
  expect(repo.ok('install').out).toContain('Nothing was changed');
});

test.each(['echo built;', 'echo built &', 'echo built'])(
  '"prepare" stays valid after %s, and doctor misses it when it goes',
  (prepare) => {
    const repo = plainRepo();
    repo.commit('chore: node', { 'package.json': JSON.stringify({ scripts: { prepare } }) });
    const script = () => JSON.parse(repo.read('package.json')).scripts.prepare;
    adopt(repo, '--husky');
    expect(repo.must(script())).toBe('built');
    repo.write('package.json', JSON.stringify({ name: 'shop', scripts: { prepare } }));
    const { findings } = repo.json('doctor');
    expect(findings).toMatchObject([{ message: expect.stringContaining('"prepare"') }]);
    repo.must(findings[0].remedy);
    expect(repo.json('doctor').findings).toEqual([]);
    repo.edit('package.json', (text) => `${text}\n`);
    expect(repo.ok('uninstall').out).toContain('git config --unset core.hooksPath');
    expect(script()).toBe(prepare);
  },
);

test("a teammate's own commit-msg hook keeps running once husky arrives", () => {
  const repo = plainRepo();
  repo.commit('chore: node', { 'package.json': '{}' });
  adopt(repo, '--husky');
  const mate = repo.clone('mate');
  mate.write('.git/hooks/commit-msg', '#!/bin/sh\n! grep -q forbidden "$1"\n', 0o755);
  mate.ok('prepare', '--husky');
  expect(mate.git('config', 'core.hooksPath')).toBe('.husky/_');
  expect(mate.sh('git commit --allow-empty -m forbidden').code).toBe(1);
});
