// What Linux can show of Windows and macOS. Neither system runs here.
import { expect, test } from 'vitest';
import { addLefthook, expectHooksToWork, needs } from '../support/hosts.js';
import { adopt, DOUBLE_CHARGE, installedRepo, plainRepo, suggested } from '../support/sandbox.js';
import { atTerminal, ENTER } from '../support/terminal.js';

const AGENTS = ['--agents', 'claude,codex,gemini,cursor,copilot'];
const PACKAGE = { 'package.json': '{\n  "name": "shop"\n}\n', '.gitignore': 'node_modules\n' };

test.each([
  ['install', [], {}, ''],
  ['--agents', AGENTS, {}, ''],
  ['--vendor', ['--vendor', ...AGENTS], {}, 'node .loghooks/run.cjs install'],
  ['--husky', ['--husky'], PACKAGE, 'npm ci'],
  ['lefthook', [], { 'lefthook.yml': 'pre-commit:\n  commands:\n    a:\n      run: exit 0\n' }, ''],
  ['a committed hooks folder', [], { '.githooks/commit-msg': '' }, ''],
])('after %s, a clone with core.autocrlf passes doctor and is gated', (_, flags, files, setUp) => {
  const repo = plainRepo();
  repo.commit('chore: project', { 'AGENTS.md': '# Agents\n\nBe brief.\n', ...files });
  const prepare = (each) => {
    addLefthook(each);
    if (each.exists('.githooks')) each.git('config', 'core.hooksPath', '.githooks');
    return each;
  };
  adopt(prepare(repo), ...flags);
  const mate = prepare(repo.clone('mate', '-c', 'core.autocrlf=true'));
  expect(mate.read('AGENTS.md')).toContain('\r\n');
  if (setUp) mate.must(setUp);
  else mate.ok('install', ...flags);
  expect(mate.json('doctor').findings).toEqual([]);
  expect(mate.status()).toBe('');
  mate.commit('feat: work');
  expect(mate.push()).toMatchObject({ code: 1, out: expect.stringContaining('push blocked') });
});

test('under core.autocrlf, records are written, relinked and pushed, and a log keeps its CRLF', () => {
  const mate = installedRepo().clone('mate', '-c', 'core.autocrlf=true');
  mate.ok('install');
  mate.commit('fix: double charge', { 'src/pay.js': 'pay(key);\r\n' });
  mate.ok('dl', 'add', ...DOUBLE_CHARGE);
  mate.draft('HEAD~');
  mate.must('rm -r docs DEBUG_LOG.md && git checkout -q .');
  const env = { GIT_COMMITTER_DATE: '2090-01-01T00:00:00' };
  expect(mate.sh('git rebase -f origin/main', { env }).out).toContain('relinked 2 citations');
  expect(mate.read('DEBUG_LOG.md')).not.toMatch(/[^\r]\n/);
  expect(mate.status()).toBe('');
  expect(mate.push().code).toBe(0);
});

test('a path with backslashes names the same file, unless a file has that very name', () => {
  const repo = installedRepo();
  repo.commit('feat: pay', { 'src/pay.js': 'pay();\n' });
  repo.draft();
  repo.commit('feat: odd name', { 'a\\b.js': 'b();\n', 'a/b.js': 'c();\n' });
  expect(repo.json('why', '.\\src\\pay.js:1')).toEqual(repo.json('why', 'src/pay.js:1'));
  expect(repo.json('context', 'src\\pay.js')).toEqual(repo.json('context', 'src/pay.js'));
  expect(repo.ok('why', 'a\\b.js').out).toContain('a\\b.js');
  const fix = ['dl', 'add', 'HEAD', ...DOUBLE_CHARGE];
  repo.ok(...fix, '--file', 'src\\pay.js', '--file', repo.path('a/b.js').replaceAll('/', '\\'));
  expect(repo.read('DEBUG_LOG.md')).toContain('`src/pay.js`, `a/b.js`');
  expect(repo.ok('context', 'src\\pay.js').out).toContain('idempotency key');
});

test('on Windows, a suggested command needs neither sh nor single quotes', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  repo.write('../windows.cjs', "Object.defineProperty(process, 'platform', { value: 'win32' });");
  const env = { NODE_OPTIONS: `--require ${repo.home}/windows.cjs` };
  const line = suggested(repo.sh('git push', { env }).out, 'Write it:');
  expect(line).toBe('node .git/loghooks/runtime/loghooks.cjs draft --motivation "…"');
  repo.must(line.replace('…', 'Customers asked for it.'));
  expect(repo.push().code).toBe(0);
});

/** Makes renames onto a log fail, as a virus scanner does on Windows. */
function failRenames(repo, times) {
  repo.write(
    '../busy.cjs',
    `const fs = require('node:fs');
    const rename = fs.renameSync;
    let left = ${times};
    fs.renameSync = (from, to) => {
      if (!to.endsWith('DEBUG_LOG.md') || left-- <= 0) return rename(from, to);
      fs.appendFileSync(process.env.HOME + '/failed', 'x');
      throw Object.assign(new Error('EBUSY'), { code: 'EBUSY', syscall: 'rename', path: from });
    };`,
  );
  return { env: { NODE_OPTIONS: `--require ${repo.home}/busy.cjs` } };
}

test('a rename that fails once is tried again, and one that keeps failing leaves the log as it was', () => {
  const repo = installedRepo();
  repo.commit('fix: double charge');
  const add = ['dl', 'add', ...DOUBLE_CHARGE];
  expect(repo.cli(...add, failRenames(repo, Infinity))).toMatchObject({
    code: 2,
    out: expect.stringMatching(/DEBUG_LOG\.md.*another program/s),
  });
  expect(repo.status()).toBe('');
  repo.write('../failed', '');
  repo.ok(...add, failRenames(repo, 1));
  expect(repo.read('../failed')).toBe('x');
  expect(repo.git('show', 'HEAD:DEBUG_LOG.md')).toContain('Double charge');
});

test.for(['dash', 'busybox', 'bash'])('the hooks work when sh is %s', (shell, { skip }) => {
  needs(shell, skip);
  const repo = plainRepo();
  repo.write('.git/hooks/pre-push', '#!/bin/sh\nwc -l >"$HOME/pushed"\n', 0o755);
  repo.ok('install');
  const tools = shell === 'busybox' ? 'sh cat head grep dirname find' : 'sh';
  repo.must(`mkdir ../bin && for name in ${tools}; do ln -s "$(command -v ${shell})" ../bin/$name; done`);
  repo.env.PATH = `${repo.home}/bin:${repo.env.PATH}`;
  for (const hook of ['pre-commit', 'post-commit', 'post-rewrite', 'pre-push'])
    repo.edit(`.git/hooks/${hook}`, (text) => text.replace('#!/bin/sh', `#!${repo.home}/bin/sh`));
  repo.must('git add -A && git commit -qm "chore: set up loghooks" && git push -q');
  expectHooksToWork(repo);
  expect(repo.read('../pushed').trim()).toBe('1');
  expect(repo.must('sh .git/loghooks/loghooks --version')).toBe(repo.ok('--version').stdout.trim());
});

test("a command that was typed ahead is not swallowed where bash cannot see it, as in macOS's bash 3.2", async ({
  skip,
}) => {
  needs('perl', skip);
  const repo = installedRepo();
  repo.write('../bin/bash', '#!/bin/sh\nexit 1\n', 0o755);
  repo.stage();
  const script =
    'read -r go; PATH=$HOME/bin:$PATH git commit -qm "feat: x"; read -r next; echo "next: $next"';
  const terminal = atTerminal(repo, script);
  terminal.type(`go${ENTER}start the tests${ENTER}`);
  await terminal.exit();
  expect(terminal.screen()).toContain('next: start the tests');
});

test("doctor warns of a folder that differs from a log's only in case", () => {
  const repo = installedRepo();
  repo.write('Docs/guide.md', '# Guide\n');
  const { findings } = repo.json('doctor');
  expect(findings).toMatchObject([{ check: 'case', message: expect.stringContaining('Docs') }]);
});
