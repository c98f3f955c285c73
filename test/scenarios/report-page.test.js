// What `report --html` puts into the page. report-browser.test.js has how the page behaves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shaOf, squashMerge, underReview } from '../support/history.js';
import { memoryRepo, pageData } from '../support/page.js';
import { adopt, emptyFolder, installedRepo, PROJECT, plainRepo, TOKEN } from '../support/sandbox.js';

const titles = ({ records }) => records.map(({ title }) => title).sort();
const find = ({ records }, log) => records.find((record) => record.log === log);

test('the page of a project has its records, its notes and both kinds of waiver', () => {
  const page = pageData(memoryRepo());
  expect(page.records.map(({ log, reason }) => `${log}: ${reason}`).sort()).toEqual([
    'debugLog: A retry repeated a request that had succeeded.',
    'devlog: The café asked for cards.',
    'notes: Mail must not hold up a request.',
    'waiver: Copied from upstream',
    'waiver: Generated code only',
  ]);
  expect(find(page, 'debugLog')).toMatchObject({
    tags: ['web', 'Retry'],
    category: 'Race Condition',
    isFix: true,
  });
  expect(find(page, 'devlog')).toMatchObject({ tags: ['api'], category: 'feat', files: ['src/pay.js'] });
});

test("the share agrees with the gate's verdict", () => {
  const repo = memoryRepo();
  repo.commit('fix: only in the devlog');
  repo.draft();
  const states = Object.values(repo.states());
  const count = (state) => states.filter((each) => each === state).length;
  const expected = { covered: count('covered'), waived: count('waived'), missing: count('missing') };
  expect(expected).toEqual({ covered: 3, waived: 2, missing: 1 });
  expect(pageData(repo).share.total).toEqual(expected);
});

test('commits from before the install are not counted', () => {
  const repo = plainRepo();
  repo.commit('feat: old');
  adopt(repo);
  expect(pageData(repo).share.total).toEqual({ covered: 0, waived: 0, missing: 0 });
});

test('an invalid record is shown, but covers nothing', () => {
  const repo = installedRepo();
  repo.commit('feat: a');
  repo.edit(repo.draft(), (text) => text.replace(/^date: .*/m, 'date: never'));
  const { records, share } = pageData(repo);
  expect(records).toHaveLength(1);
  expect(share.total).toMatchObject({ covered: 0, missing: 1 });
});

test('a pruned entry is still shown, and still covers its commit', () => {
  const repo = memoryRepo();
  repo.must('git rm -rq docs/devlog && LOGHOOKS=0 git commit -qm "docs: prune"');
  const page = pageData(repo);
  expect(find(page, 'devlog').reason).toBe('The café asked for cards.');
  expect(page.share.total.covered).toBe(2);
});

test('a record leads to the commit that a rebase with no hooks made', () => {
  const repo = memoryRepo();
  const before = shaOf(repo, 'fix: double charge');
  repo.must('LOGHOOKS=0 GIT_COMMITTER_NAME=Other git rebase -qf origin/main');
  const [{ sha }] = find(pageData(repo), 'debugLog').commits;
  expect(sha).not.toBe(before);
  expect(sha).toBe(shaOf(repo, 'fix: double charge'));
});

test('a record leads to the commit that its branch was squashed into, and covers it', () => {
  const repo = underReview();
  squashMerge(repo, 'pr', 'feat: a (#1)');
  repo.git('switch', '-q', '--detach', 'origin/main');
  const page = pageData(repo);
  expect(find(page, 'devlog').commits).toEqual([{ sha: repo.head(), subject: 'feat: a (#1)' }]);
  expect(page.share.total).toEqual({ covered: 1, waived: 0, missing: 0 });
});

test('a log that git ignores covers commits that were pushed since, and the user is told that it is in the page', () => {
  const repo = installedRepo();
  repo.configure({ logs: ['memory'], primary: 'memory' });
  repo.ok('memory', 'init');
  repo.must('git add -A && LOGHOOKS=0 git commit -qm "chore: keep a memory log"');
  repo.ok('memory', 'write', '--content', 'Retries need a key', '--factual', 'true', '--ref-level', 'high');
  repo.commit('feat: a');
  const later = { GIT_COMMITTER_DATE: new Date(Date.now() + 3_600_000).toISOString() };
  repo.must('git push -q --no-verify', { env: later });
  expect(pageData(repo).share.total).toMatchObject({ covered: 2, missing: 0 });
  expect(repo.ok('report', '--html', '../page.html').stdout).toContain('which git usually ignores');
});

test('any log that git ignores is named in a warning', () => {
  const repo = memoryRepo();
  repo.write('.gitignore', 'docs/logs\n');
  repo.ok('log', 'A private thought');
  expect(repo.ok('report', '--html', '../page.html').stdout).toContain('which git usually ignores');
});

test('hex digits in notes that are no commit get no link', () => {
  const repo = memoryRepo();
  repo.edit('docs/adr/0001-queues.md', (text) => `${text}\nSee commit \`abc1234\`.\n`);
  expect(find(pageData(repo), 'notes').commits).toEqual([]);
});

test('a fix counts for the name that its file has now', () => {
  const repo = memoryRepo();
  repo.must('git mv src/pay.js src/charge.js && LOGHOOKS=0 git commit -qm "refactor: rename"');
  expect(find(pageData(repo), 'debugLog').files).toEqual(['src/charge.js']);
});

test('a range has only its commits and their records', () => {
  const page = pageData(memoryRepo(), 'fixed..HEAD');
  expect(titles(page)).toEqual(['chore: regenerate', 'chore: vendor']);
  expect(page.share.total).toEqual({ covered: 0, waived: 2, missing: 1 });
});

test('a range on a branch that is not checked out has the records of that branch', () => {
  const repo = memoryRepo();
  repo.git('switch', '-q', '--detach', 'origin/main');
  const page = pageData(repo, 'origin/main..fixed');
  expect(page.records.map(({ log }) => log).sort()).toEqual(['debugLog', 'devlog']);
  expect(page.share.total).toEqual({ covered: 2, waived: 0, missing: 0 });
});

test('--since leaves out what is older', () => {
  const repo = memoryRepo();
  expect(titles(pageData(repo, '--since', 'yesterday'))).toContain('Double charge');
  expect(titles(pageData(repo, '--since', '2099-01-01'))).toEqual([]);
});

test("neither the remote's password nor a secret in notes reaches the page", () => {
  const repo = memoryRepo();
  repo.git('remote', 'set-url', 'origin', 'https://deploy:hunter2@gitlab.example.com/shop/api.git');
  repo.edit('docs/adr/0001-queues.md', (text) => `${text}\nThe key is ${TOKEN} for now.\n`);
  const page = pageData(repo);
  expect(page.commitUrl).toBe('https://gitlab.example.com/shop/api/-/commit/');
  expect(find(page, 'notes').text).toMatch(/The key is \*+ for now/);
  expect(repo.read('../page.html')).not.toMatch(new RegExp(`hunter2|${TOKEN}`));
});

test('the path counts from the current folder, and its folders are made', () => {
  const repo = memoryRepo();
  const { stdout } = repo.ok('report', '--json', '--html', '../../out/a page.html', { cwd: 'src' });
  expect(JSON.parse(stdout)).toMatchObject({ path: join(repo.home, 'out/a page.html'), records: 5 });
  expect(repo.read('../out/a page.html')).toMatch(/^<!doctype html>/);
  expect(repo.status()).toBe('');
});

test.each([
  ['src', 'is not a regular file'],
  ['DEBUG_LOG.md', 'is a file of the DEBUG_LOG log'],
])('--html %s is refused, and nothing changes', (path, message) => {
  const repo = memoryRepo();
  const { code, stderr } = repo.cli('report', '--html', path);
  expect(code).not.toBe(0);
  expect(stderr).toContain(message);
  expect(repo.status()).toBe('');
});

test('a repository with no commit gets an empty page', () => {
  const repo = emptyFolder();
  repo.git('init', '-q');
  expect(pageData(repo)).toMatchObject({ name: 'repo', records: [], share: { periods: [] } });
});

test("the hooks' bundle does not hold the page", () => {
  const holdsPage = (name) =>
    readFileSync(join(PROJECT, 'dist', name), 'utf8').includes('Files with most fixes');
  expect({ main: holdsPage('main.cjs'), hooks: holdsPage('hooks.cjs') }).toEqual({
    main: true,
    hooks: false,
  });
});
