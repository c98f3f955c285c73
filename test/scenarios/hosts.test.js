import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectHooksToWork, needs, setupState } from '../support/hosts.js';
import { adopt, installedRepo, plainRepo, snapshot, TOOLS } from '../support/sandbox.js';

const PRE_COMMIT = `repos:
  - repo: local
    hooks:
      - { id: mark, name: mark, entry: sh -c 'echo ran >>"$HOME/seen"', language: system, always_run: true, stages: [commit] }
`;
const PREK = `${TOOLS}/@j178/prek-linux-x64-gnu/prek`;
const ALL_TYPES = 'pre-commit install -t pre-commit -t post-commit -t post-rewrite -t pre-push';

test.for(['before', 'after'])(
  'the pre-commit tool, installed %s us, works along with us',
  (when, { skip }) => {
    needs('pre-commit', skip);
    const repo = plainRepo();
    repo.commit('chore: config', { '.pre-commit-config.yaml': PRE_COMMIT });
    repo.write('.git/hooks/pre-commit', '#!/bin/sh\necho mine >>"$HOME/seen"\n', 0o755);
    if (when === 'before') repo.must(ALL_TYPES);
    const before = setupState(repo);
    adopt(repo);
    repo.must(ALL_TYPES);
    expect(repo.json('doctor').findings).toEqual([]);
    repo.write('../seen', '');
    expectHooksToWork(repo);
    expect(repo.read('../seen')).toContain('mine\nran\n');
    repo.must('pre-commit install -f');
    expect(repo.cli('doctor').code).toBe(1);
    repo.ok('doctor', '--fix');
    repo.ok('uninstall');
    if (when === 'before') expect(setupState(repo)).toBe(before);
    expect(repo.read('.git/hooks/pre-commit.legacy')).toContain('mine');
  },
);

test.for(['before', 'after'])(
  'under prek, installed %s us, log commits and relinking work',
  (when, { skip }) => {
    needs(PREK, skip);
    const repo = plainRepo();
    repo.commit('chore: config', {
      '.pre-commit-config.yaml': PRE_COMMIT.replace('[commit]', '[pre-commit]'),
    });
    const installPrek = () => repo.must(ALL_TYPES.replace('pre-commit', PREK));
    if (when === 'before') installPrek();
    adopt(repo);
    installPrek();
    expect(repo.json('doctor').findings).toEqual([]);
    repo.write('../seen', '');
    expectHooksToWork(repo);
    expect(repo.read('../seen')).toContain('ran\n');
    expect(repo.status()).toBe('');
  },
);

test.for(['before', 'after', 'by force'])('git-lfs, installed %s, still uploads', (when, { skip }) => {
  needs('git-lfs', skip);
  const repo = plainRepo();
  repo.git('remote', 'set-url', 'origin', `file://${repo.home}/remote.git`);
  if (when === 'before') repo.git('lfs', 'install', '--local');
  else repo.write('.git/hooks/pre-push', '#!/bin/sh\ntouch "$HOME/mine"\n', 0o755);
  adopt(repo);
  repo.sh(`git lfs install --local ${when === 'by force' ? '--force' : ''}; rm -f ../mine`);
  expect(repo.cli('doctor').code).toBe(when === 'by force' ? 1 : 0);
  repo.ok('doctor', '--fix');
  repo.commit('feat: asset', { '.gitattributes': '*.bin filter=lfs -text\n', 'a.bin': 'large' });
  expect(repo.push().code).toBe(1);
  repo.draft();
  expect(repo.push().code).toBe(0);
  expect(repo.must('cat ../remote.git/lfs/objects/*/*/*')).toBe('large');
  expect(repo.exists('../mine')).toBe(when !== 'before');
});

test('a local core.hooksPath is joined, with no path of this machine', () => {
  const repo = plainRepo();
  repo.write('.githooks/pre-commit', '#!/bin/sh\necho ran >>"$HOME/seen"\n', 0o755);
  repo.must('git add -A && git commit -qm hooks && git config core.hooksPath .githooks');
  const before = setupState(repo);
  adopt(repo);
  expect(repo.read('../seen')).toBe('ran\n');
  expect(repo.sh(`git grep ${repo.home}`).stdout).toBe('');
  expectHooksToWork(repo);
  repo.ok('uninstall');
  expect(setupState(repo)).toBe(before);
});

test('a global core.hooksPath is never written to, and its hooks keep running', () => {
  const repo = plainRepo();
  repo.write('../global/commit-msg', '#!/bin/sh\n! grep -q forbidden "$1"\n', 0o755);
  repo.write('../global/pre-push', '#!/bin/sh\nwc -l >"$HOME/seen"\n', 0o755);
  repo.git('config', '--global', 'core.hooksPath', '~/global');
  const before = setupState(repo) + snapshot(repo, '../global ../.gitconfig');
  adopt(repo);
  expect(repo.sh('git commit --allow-empty -m forbidden').code).toBe(1);
  expect(repo.read('../seen').trim()).toBe('1');
  repo.must('mv ../repo ../moved');
  const moved = repo.at('moved');
  expect(moved.json('doctor').findings).toEqual([]);
  expectHooksToWork(moved);
  moved.git('worktree', 'add', '-q', '../tree');
  const tree = repo.at('tree');
  tree.commit('feat: in a worktree');
  expect(tree.push()).toMatchObject({ code: 1, out: expect.stringContaining('push blocked') });
  expect(tree.sh('git commit --allow-empty -m forbidden').code).toBe(1);
  moved.ok('uninstall');
  expect(setupState(moved) + snapshot(moved, '../global ../.gitconfig')).toBe(before);
  expect(moved.exists('../.local/share/loghooks')).toBe(false);
});

test('a copy of such a clone shares its hooks, and doctor restores them if the original uninstalls', () => {
  const repo = plainRepo();
  repo.git('config', '--global', 'core.hooksPath', '~/global');
  adopt(repo);
  repo.must('cp -R ../repo ../first && cp -R ../repo ../second');
  repo.at('first').ok('uninstall');
  const copy = repo.at('second');
  expect(copy.json('doctor').findings).toEqual([]);
  repo.ok('uninstall');
  expect(copy.cli('doctor').code).toBe(1);
  copy.ok('doctor', '--fix');
  copy.commit('feat: work');
  expect(copy.push()).toMatchObject({ code: 1, out: expect.stringContaining('push blocked') });
});

test('a submodule has hooks of its own', () => {
  const repo = plainRepo();
  repo.must('git -c protocol.file.allow=always submodule -q add "$HOME/remote.git" lib');
  const lib = repo.at('repo/lib');
  adopt(lib);
  expectHooksToWork(lib);
  expect(repo.exists('.git/hooks/pre-push')).toBe(false);
});

test.each([
  ['CRLF', (repo) => repo.edit('.git/hooks/pre-push', (text) => text.replaceAll('\n', '\r\n')), 'CRLF'],
  ['a lost run bit', (repo) => repo.must('chmod -x .git/hooks/pre-commit'), 'not executable'],
  [
    'a lost copy',
    (repo) => rmSync(repo.path('.git/loghooks/runtime'), { recursive: true }),
    'not installed in this clone',
  ],
  [
    'an older copy',
    (repo) =>
      repo.edit('.git/loghooks/runtime/hooks.cjs', (text) => text.replace(/="\d+\.\d+\.\d+"/, '="0.0.1"')),
    'older than this one',
  ],
  ['a lost Node', (repo) => repo.write('.git/loghooks/node', '/gone/node\n'), '/gone/node'],
  ['a lost merge driver', (repo) => repo.git('config', '--remove-section', 'merge.loghooks'), 'merge driver'],
])('doctor finds %s, and its remedy mends it', (_, damage, message) => {
  const repo = installedRepo();
  damage(repo);
  const { findings } = repo.json('doctor');
  expect(findings).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(repo.must(findings[0].remedy)).toContain('All is well.');
  expect(repo.status()).toBe('');
});

test('doctor finds ignored logs, and commits that wait for memory', () => {
  const repo = installedRepo();
  repo.commit('feat: ignore docs', { '.gitignore': 'docs/\n' });
  const { findings } = repo.json('doctor');
  expect(findings).toMatchObject([
    { check: 'ignored', severity: 'error' },
    { check: 'memory', severity: 'warning' },
  ]);
  expect(repo.must(findings[0].remedy)).toContain('.gitignore:1');
});

test('doctor finds a git that is too old', () => {
  const repo = installedRepo();
  repo.write(
    '../old/git',
    `#!/bin/sh\n[ "$1" != version ] || exec echo git version 2.9.5\nexec ${repo.must('command -v git')} "$@"\n`,
    0o755,
  );
  expect(repo.cli('doctor', { env: { PATH: `${repo.home}/old:${repo.env.PATH}` } })).toMatchObject({
    code: 1,
    out: expect.stringContaining('git 2.9 is too old'),
  });
});
