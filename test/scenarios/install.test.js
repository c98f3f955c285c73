import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { adopt, emptyFolder, installedRepo, plainRepo, snapshot, suggested } from '../support/sandbox.js';

test('install works before the first commit and from a subfolder, and commits nothing', () => {
  const repo = emptyFolder();
  repo.must('git init -q && mkdir -p a/b');
  const { out } = repo.ok('install', { cwd: 'a/b' });
  expect(repo.status()).toBe('?? .loghooks/\n?? .loghooksrc.json\n?? DEBUG_LOG.md\n');
  repo.must(suggested(out, 'Commit the set-up:'), { cwd: 'a/b' });
  expect(repo.status()).toBe('');
  expect(repo.json('doctor')).toEqual({ version: 1, ok: true, findings: [] });
});

test('a dry run and a second run change nothing', () => {
  const repo = plainRepo();
  const before = snapshot(repo, '.');
  expect(repo.ok('install', '--dry-run').out).toContain('.git/hooks/pre-push');
  expect(snapshot(repo, '.')).toBe(before);
  repo.ok('install');
  const installed = snapshot(repo, '.');
  expect(repo.ok('install').out).toContain('already installed');
  expect(snapshot(repo, '.')).toBe(installed);
});

test('an install in a linked worktree serves every worktree', () => {
  const repo = plainRepo();
  repo.git('worktree', 'add', '-q', '-b', 'side', '../side');
  const side = repo.at('side');
  adopt(side);
  for (const tree of [side, repo]) {
    tree.commit('feat: work');
    const blocked = tree.push();
    expect(blocked.out).toContain('push blocked. 1 commit on');
    tree.must(suggested(blocked.out, 'Write it:'));
    expect(tree.push().code).toBe(0);
  }
});

test('earlier hooks keep their arguments, stdin, $0 and power to block, and come back byte for byte', () => {
  const repo = plainRepo();
  repo.write('.git/hooks/helper.sh', 'note() { echo "$@" >>../seen; }\n');
  repo.write(
    '.git/hooks/pre-push',
    '#!/bin/sh\n. "$(dirname "$0")/helper.sh"\nnote "$(basename "$0")" "$1" "$(cut -d" " -f3)"\nexit 0\n',
    0o750,
  );
  repo.write(
    'tools/check.js',
    '#!/usr/bin/env node\nprocess.exit(require("fs").existsSync("../veto") ? 3 : 0)\n',
    0o755,
  );
  symlinkSync('../../tools/check.js', repo.path('.git/hooks/pre-commit'));
  repo.write('.git/hooks/post-commit', '#!/bin/sh\necho never >>../seen\n', 0o644);
  repo.must('git add -A && git commit -qm tools');
  const before = snapshot(repo, '.git/hooks tools');
  adopt(repo);
  repo.ok('install');
  expect(repo.read('../seen')).toBe('pre-push origin refs/heads/main\n');
  repo.write('../veto', '');
  expect(repo.sh('git commit --allow-empty -m x').code).toBe(1);
  expect(repo.sh('LOGHOOKS=0 git commit --allow-empty -m x').code).toBe(1);
  repo.ok('uninstall');
  expect(snapshot(repo, '.git/hooks tools')).toBe(before);
  expect(readlinkSync(repo.path('.git/hooks/pre-commit'))).toBe('../../tools/check.js');
  expect(repo.must('ls .git | grep -c loghooks || :')).toBe('0');
  expect(repo.exists('DEBUG_LOG.md')).toBe(true);
});

test('a hook that overwrote ours is kept too, and no backup is lost', () => {
  const repo = plainRepo();
  repo.write('.git/hooks/pre-commit', '#!/bin/sh\necho first\n', 0o755);
  repo.ok('install');
  repo.write('.git/hooks/pre-commit', '#!/bin/sh\necho second\n', 0o755);
  expect(repo.json('doctor').findings).toMatchObject([
    { severity: 'error', message: expect.stringContaining('replaced') },
  ]);
  repo.ok('doctor', '--fix');
  expect(repo.sh('git commit --allow-empty -m x').out).toContain('second');
  repo.ok('uninstall');
  expect(repo.read('.git/hooks/pre-commit')).toContain('second');
  expect(repo.read('.git/hooks/pre-commit.replaced')).toContain('first');
});

test('lines that someone appends to our hook get the input, and outlive us', () => {
  const repo = installedRepo();
  repo.edit('.git/hooks/pre-push', (text) => `${text}wc -l >../lines\n`);
  repo.ok('install');
  expect(repo.push('origin', 'main:a', 'main:b').code).toBe(0);
  expect(repo.read('../lines').trim()).toBe('2');
  repo.ok('uninstall');
  expect(repo.read('.git/hooks/pre-push')).toBe('#!/bin/sh\nwc -l >../lines\n');
});

test('hooks find Node when it is not on PATH', () => {
  const repo = installedRepo();
  repo.must('mkdir ../bin && for tool in git sh cat; do ln -s "$(command -v $tool)" ../bin; done');
  repo.commit('feat: work');
  expect(repo.sh('PATH="$HOME/bin" git push').out).toContain('push blocked');
});

test("hooks prefer the project's own loghooks", () => {
  const repo = installedRepo();
  repo.write('node_modules/loghooks/dist/loghooks.cjs', 'console.error("own copy", process.argv[3])');
  expect(repo.sh('git commit --allow-empty -m x').out).toContain('own copy post-commit');
});

test('with the copy gone, a check fails aloud and a commit goes through', () => {
  const repo = installedRepo();
  rmSync(repo.path('.git/loghooks'), { recursive: true });
  repo.commit('feat: work');
  expect(repo.push()).toMatchObject({ code: 1, out: expect.stringContaining('pre-push could not run') });
  expect(repo.cli('doctor').code).toBe(1);
  repo.ok('doctor', '--fix');
});

test('an unrelated DEBUG_LOG.md is left alone', () => {
  const repo = plainRepo();
  repo.commit('docs: notes', { 'DEBUG_LOG.md': '# Debugging notes\n\nTurn on verbose logging.\n' });
  expect(repo.ok('install').out).toContain('DEBUG_LOG.md is not in the DEBUG_LOG format');
  expect(JSON.parse(repo.read('.loghooksrc.json')).logs).toEqual(['devlog']);
  expect(repo.status()).not.toContain('DEBUG_LOG');
});

test('an ordinary commit starts Node once, and a replayed one not at all', () => {
  const repo = installedRepo();
  const starts = repo.countStarts('node');
  repo.commit('feat: one', { 'README.md': 'changed' });
  expect(starts()).toBe(1);
  repo.commit('feat: two');
  repo.git('switch', '-qc', 'other', 'origin/main');
  starts();
  expect(repo.sh('git cherry-pick origin/main..main').out).not.toContain('loghooks');
  expect(starts()).toBe(0);
  expect(repo.sh('git rebase --force-rebase origin/main').out).not.toContain('loghooks');
  expect(starts()).toBeLessThanOrEqual(1);
});

test('the copy under .git can uninstall itself', () => {
  const repo = installedRepo();
  expect(repo.must('.git/loghooks/loghooks uninstall', { env: { FORCE_COLOR: '1' } })).toContain(
    'is uninstalled',
  );
  expect(repo.exists('.git/loghooks')).toBe(false);
});

test('before the first commit, every reading command answers', () => {
  const repo = emptyFolder();
  repo.git('init', '-q');
  repo.ok('install');
  for (const args of [
    ['status'],
    ['lint'],
    ['doctor'],
    ['context'],
    ['context', 'a.js'],
    ['why', 'DEBUG_LOG.md'],
    ['relink'],
    ['fold'],
    ['draft'],
    ['devlog', 'prune'],
    ['day', 'note', 'Begun.'],
  ])
    repo.ok(...args);
  expect(repo.json('search', 'begun').records).toHaveLength(1);
});

test('the printed commit takes the target of a link, and no ignored file', () => {
  const repo = plainRepo();
  repo.commit('chore: agents', { 'docs/rules.md': '# Rules\n', '.gitignore': '.claude\n' });
  repo.must('ln -s docs/rules.md AGENTS.md && git add -A && git commit -qm link');
  repo.must(suggested(repo.ok('install', '--agents').out, 'Commit the set-up:'));
  expect(repo.status()).toBe('');
  expect(repo.push().code).toBe(0);
});

test('install ends with a `why` on a line whose commit gave a reason', () => {
  const repo = plainRepo();
  repo.commit('feat: pay', { 'src/my pay.py': 'def pay():\n    send()\n' });
  repo.commit('fix: retry\n\nThe bank drops connections.', {
    'src/my pay.py': 'def pay():\n\n    retry(send)\n',
  });
  repo.commit('feat: other');
  const last = repo.ok('install', { cwd: 'src' }).stdout.trimEnd().split('\n').at(-1);
  expect(last).toMatch(/why 'my pay.py:3'$/);
  expect(repo.must(suggested(last, 'Try it now:'), { cwd: 'src' })).toContain('The bank drops connections.');
});

test('install over an earlier copy replaces it, and leaves none of its files', () => {
  const repo = installedRepo();
  repo.write('.git/loghooks/runtime/main.cjs', 'process.exit(1)');
  repo.write('.git/loghooks/runtime/vendor-gone.cjs', '');
  repo.ok('install');
  expect(repo.must('.git/loghooks/loghooks --version')).toBe(repo.ok('--version').stdout.trim());
  expect(repo.exists('.git/loghooks/runtime/vendor-gone.cjs')).toBe(false);
});
