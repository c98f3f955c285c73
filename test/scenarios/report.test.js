import { HtmlRenderer, Parser } from 'commonmark';
import { expect, test } from 'vitest';
import { DL_ANSWERS, installedRepo, template } from '../support/sandbox.js';

const BROKEN = 'function pay(order) {\n  return send(order);\n}\n';
const FIXED = BROKEN.replace('send(order)', 'send(order, { key: order.id })');
const addLesson = (repo, title) =>
  repo.ok('dl', 'add', '--title', title, '--tag', 'web', '--tag', 'Retry', ...DL_ANSWERS);

/** main has a fix. The branch undoes it, and has a fix of its own, a waived commit and one with no record. */
const branchRepo = template(() => {
  const repo = installedRepo();
  repo.commit('feat: pay', { 'pay.js': BROKEN });
  repo.commit('fix: double charge', { 'pay.js': FIXED });
  addLesson(repo, 'Double charge');
  repo.must('git push -q --no-verify && git switch -qc tidy');
  repo.commit('refactor: tidy', { 'pay.js': BROKEN });
  repo.draft();
  repo.commit('fix: lost mail');
  addLesson(repo, 'Lost mail');
  repo.commit('chore: regenerate');
  repo.ok('skip', '--reason', 'Generated code only');
  repo.commit('feat: unexplained');
  return repo;
});

test('the brief of a branch has each kind of thing under its heading, though the branch is pushed', () => {
  const repo = branchRepo();
  repo.git('push', '-q', '--no-verify', 'origin', 'tidy');
  const sections = repo.ok('report').stdout.split('\n### ');
  expect(sections).toEqual([
    expect.stringContaining('4 commits: 2 recorded, 1 waived, 1 with no record.'),
    expect.stringMatching(
      /^Earlier lessons[\s\S]*the lines that fixed DL-001, in pay.js[\s\S]*Rule: Send an/,
    ),
    expect.stringMatching(/^Reasons[\s\S]*Customers asked for it.[\s\S]*refactor: tidy/),
    expect.stringMatching(/^Fixes[\s\S]*DL-002 Lost mail[\s\S]*Cause: A retry[\s\S]*Rule: Send an/),
    expect.stringMatching(/^Waivers[\s\S]*Generated code only[\s\S]*chore: regenerate/),
    expect.stringMatching(/^Commits with no record[\s\S]*feat: unexplained/),
  ]);
});

test('JSON has the same', () => {
  expect(branchRepo().json('report')).toMatchObject({
    version: 1,
    reasons: [{ motivation: 'Customers asked for it.' }],
    fixes: [{ id: 'DL-002', cause: 'A retry repeated a request that had succeeded.' }],
    lessons: [{ id: 'DL-001', file: 'pay.js' }],
    waivers: [{ reason: 'Generated code only' }],
    missing: [{ subject: 'feat: unexplained' }],
  });
});

test('a line that the branch puts back brings no lesson', () => {
  const repo = branchRepo();
  repo.commit('feat: put it back', { 'pay.js': `${FIXED}more();\n` });
  expect(repo.json('report').lessons).toEqual([]);
});

test('a range that ends before its log commit still has its record', () => {
  const report = branchRepo().json('report', 'main..HEAD~6');
  expect(report).toMatchObject({ missing: [], reasons: [{ motivation: 'Customers asked for it.' }] });
});

test('--since has merged work, and the records of those days that cite no commit', () => {
  const repo = branchRepo();
  repo.ok('journal', 'add', '--goal', 'Learn the queue', '--did', 'Read its source', '--next', 'Change it');
  repo.ok(
    'journal',
    'add',
    '--date',
    '2020-01-02',
    '--goal',
    'Long ago',
    '--did',
    'Something old',
    '--next',
    'Forget it',
  );
  const { stdout } = repo.ok('report', '--since', '1 week ago');
  expect(stdout).toMatch(/Learn the queue[\s\S]*DL-001 Double charge/);
  expect(stdout).not.toContain('Long ago');
  expect(repo.json('report', '--since', '2999-01-01').commits).toEqual([]);
});

test.each([
  [['--since', 'last tusday'], 'is not a date'],
  [['nowhere..HEAD'], '"nowhere" is not a commit'],
])('report %s is refused', (args, message) => {
  expect(installedRepo().cli('report', ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test("users' text stays text in the Markdown", () => {
  const repo = installedRepo();
  const text = '<script>alert(1)</script> ![x](https://example.com/x.png) [y](javascript:alert(1)) `open *';
  repo.commit(`feat: ${text}`);
  repo.ok('draft', '--title', text, '--motivation', `${text}\n\n# ${text}\n[y]: javascript:alert(1)`);
  repo.commit(`feat: ${text}\n\n${text}`, { 'a`<img src=x>.js': '1' });
  const html = new HtmlRenderer().render(new Parser().parse(repo.ok('report').stdout));
  const tags = new Set(html.match(/(?<=<)\w+/g));
  expect([...tags].sort()).toEqual(['code', 'h2', 'h3', 'li', 'p', 'strong', 'ul']);
  expect(html).toContain('&lt;script&gt;alert(1)&lt;/script&gt; ![x](https://example.com/x.png)');
});

test('on GitHub Actions, check appends the brief to the job summary and keeps its verdict', () => {
  const repo = branchRepo();
  repo.write('../summary.md', 'An earlier step');
  const check = (path) =>
    repo.cli('check', '--base', 'main', {
      env: { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: repo.path(path) },
    });
  expect(check('../summary.md').code).toBe(1);
  expect(repo.read('../summary.md')).toMatch(/^An earlier step\n## [\s\S]*DL-001/);
  expect(check('../no/folder.md')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not added to the job summary'),
  });
});
