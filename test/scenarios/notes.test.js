import { expect, test } from 'vitest';
import { DAILY } from '../support/samples.js';
import { adopt, DL_ANSWERS, installedRepo, plainRepo, TOKEN } from '../support/sandbox.js';

const NOTE = '# Day 3\n\nFinished the zebra parser.\n';
const commit = (repo, flags = '') => repo.sh(`git commit -qm "docs: change" ${flags}`);

test('notes pass every check, are found, and are never changed', () => {
  const repo = installedRepo();
  const path = 'docs/devlog/2026-03-03.md';
  repo.stage({ [path]: NOTE });
  expect(commit(repo)).toMatchObject({ code: 0, out: expect.not.stringContaining('warning') });
  expect([repo.push().code, repo.cli('doctor').code, repo.cli('lint').code]).toEqual([0, 0, 0]);
  expect(repo.json('search', 'zebra').records).toMatchObject([{ path }]);
  repo.git('tag', 'v1.0.0');
  repo.ok('devlog', 'prune', '--releases', '1', '--write');
  repo.ok('devlog', 'normalize', '--write');
  expect(repo.read(path)).toBe(NOTE);
  expect(repo.json('devlog', 'normalize', path).entries).toMatchObject([{ path }]);
  repo.stage({ [path]: `---\ncommits: []\n---\n${NOTE}` });
  expect(commit(repo)).toMatchObject({ code: 1, out: expect.stringContaining('no ## Motivation') });
});

test('a log that drops its claim is still judged', () => {
  const repo = installedRepo();
  repo.commit('fix: charge once', { 'a.js': 'a' });
  repo.ok('dl', 'add', ...DL_ANSWERS);
  expect(repo.push().code).toBe(0);
  repo.stage({ 'DEBUG_LOG.md': 'Our bugs are in the tracker now.\n' });
  expect(commit(repo).code).toBe(1);
  commit(repo, '--no-verify');
  expect(repo.push()).toMatchObject({ code: 1, out: expect.stringContaining('DL-001') });
});

test('notes cover no commit, and are not written to', () => {
  const repo = installedRepo();
  repo.configure({ logs: ['simplelog', 'journal'], primary: 'journal' });
  repo.commit('chore: configure', { 'docs/devlog.md': NOTE });
  repo.commit('feat: a', { 'a.js': 'a' });
  repo.commit('docs: note', { [DAILY.simplelog.path]: `Customers asked for it. [commit:${repo.head()}]\n` });
  expect(repo.states()['feat: a']).toBe('missing');
  expect(repo.cli('draft', '--motivation', 'Customers asked for it.').out).toContain(
    'so loghooks does not write to it',
  );
  expect(repo.read('docs/devlog.md')).toBe(NOTE);
});

test("the secret scan covers every text file in a log's folder", () => {
  const repo = installedRepo();
  const paths = ['docs/devlog/day.md', 'docs/devlog/README.md', 'docs/devlog/x/output.txt'];
  repo.stage(Object.fromEntries(paths.map((path) => [path, `token ${TOKEN}\n`])));
  const results = [commit(repo), repo.cli('lint')];
  commit(repo, '--no-verify');
  for (const { code, out } of [...results, repo.push()])
    expect([code, paths.filter((path) => out.includes(path))]).toEqual([1, paths]);
});

test('devlog.dir moves new entries, and the old ones still count', () => {
  const repo = installedRepo();
  repo.commit('feat: a', { 'a.js': 'a' });
  const old = repo.draft();
  repo.configure({ devlog: { dir: 'team log' } });
  repo.commit('feat: b', { 'b.js': 'b' });
  repo.ok('draft', '--motivation', 'Customers asked for it.');
  const paths = repo.json('devlog', 'summary').entries.map(({ path }) => path);
  expect(paths.sort()).toEqual([old, expect.stringMatching(/^team log\//)]);
  expect(repo.states()).toMatchObject({ 'feat: a': 'covered', 'feat: b': 'covered' });
  for (const dir of ['../x', '.', '.git/x']) {
    repo.write('.loghooksrc.json', JSON.stringify({ devlog: { dir } }));
    expect(repo.cli('status')).toMatchObject({ code: 2, out: expect.stringContaining('devlog.dir') });
  }
});

test('pre-commit follows devlog.dir in any config, and starts Node for nothing else', () => {
  const repo = installedRepo();
  repo.git('rm', '-q', '.loghooksrc.json');
  commit(repo, '--no-verify');
  const starts = repo.countStarts('node');
  for (const [name, text] of [
    ['.loghooksrc.yml', 'devlog:\r\n  dir: ./team/log # moved\r\n'],
    ['.loghooksrc', '{"devlog":{"dir":"team/log/"}}'],
    ['package.json', '{\n"root": "a.js",\n"loghooks": {\n"devlog": { "dir" : "team\\\\log" }\n}\n}'],
  ]) {
    repo.write(name, text);
    repo.stage({ 'a.js': name });
    starts();
    expect([repo.sh('git hook run pre-commit').code, starts()]).toEqual([0, 0]);
    repo.stage({ 'team/log/bad.md': '---\ncommits: []\n---\n' });
    expect(commit(repo)).toMatchObject({ code: 1, out: expect.stringContaining('team/log/<context>') });
    repo.must(`git reset -q && rm ${name}`);
  }
});

test.each([
  ['devlog', { '.gitignore': 'docs/\n' }],
  ['devlog', { 'mkdocs.yml': '', 'docs/devlog/day.md': NOTE }],
  ['.devlog', { '_config.yml': '' }],
  ['.devlog', { 'docs/conf.py': '', 'devlog/__init__.py': '' }],
  ['docs/devlog', { 'book.toml': '[book]\nsrc = "guide"\n' }],
  ['docs/devlog', { 'mkdocs.yml': '', 'docs/devlog/x/2026-01-02-03-04-05-a.md': '' }],
  ['docs/devlog', { 'mkdocs.yml': '', '.loghooksrc.json': '{}' }],
])('install chooses %s beside %j', (dir, files) => {
  const repo = plainRepo();
  repo.commit('docs: before', files);
  adopt(repo);
  expect(JSON.parse(repo.read('.loghooksrc.json')).devlog?.dir ?? 'docs/devlog').toBe(dir);
});
