import { expect, test } from 'vitest';
import { advanceMain, underReview } from '../support/history.js';
import { adopt, DL_ANSWERS, installedRepo, plainRepo } from '../support/sandbox.js';

const ANSWERS = ['--title', 'Retry', '--motivation', 'The loader gave up on the first timeout.'];

test('draft --amend and dl add --amend keep a change to one commit, through amends and rebases', () => {
  const repo = installedRepo();
  repo.commit('fix: retry', { 'a.js': 'retry();\n' });
  repo.stage({ 'staged.js': '1' });
  repo.ok('draft', '--amend', ...ANSWERS);
  repo.ok('dl', 'add', '--amend', ...DL_ANSWERS);
  expect(repo.status()).toBe('A  staged.js\n');
  expect(repo.sh('git commit -q --amend --no-edit').out).toBe('');
  advanceMain(repo);
  repo.git('rebase', '-q', 'origin/main');
  expect(repo.subjects()).toEqual(['fix: retry']);
  expect(repo.json('lint').problems).toEqual([]);
  expect(repo.push().code).toBe(0);
  for (const target of ['a.js', 'a.js:1']) expect(repo.json('why', target).records, target).toHaveLength(2);
});

test('a record that cites nothing covers the commit that added it, and no other', () => {
  const repo = installedRepo();
  repo.commit('feat: before');
  repo.commit('feat: explained');
  const path = repo.draft('--amend', 'HEAD');
  repo.commit('feat: edits it', { 'b.js': '1', [path]: `${repo.read(path)}\nMore.\n` });
  repo.git('mv', path, path.replace(/\.md$/, '-moved.md'));
  repo.commit('feat: moves it', { 'c.js': '1' });
  expect(repo.states()).toMatchObject({
    'feat: before': 'missing',
    'feat: edits it': 'missing',
    'feat: moves it': 'missing',
  });
});

test.each(['devlog', 'simplelog', 'devday', 'journal'])('"logCommit": "amend" in %s', (primary) => {
  const repo = plainRepo();
  repo.write('.loghooksrc.json', JSON.stringify({ logs: [primary], primary, logCommit: 'amend' }));
  adopt(repo);
  for (const name of ['a', 'b']) {
    repo.commit(`feat: ${name}`, { [`${name}.js`]: '1\n' });
    repo.ok('draft', '--title', `Work ${name}`, '--motivation', `Customers asked for ${name}.`);
  }
  repo.commit('feat: c');
  expect(repo.states()).toEqual({ 'feat: a': 'covered', 'feat: b': 'covered', 'feat: c': 'missing' });
  expect(repo.subjects()).toHaveLength(3);
  expect(repo.ok('why', 'b.js:1').out).toContain('asked for b');
});

test('--amend refuses a commit that is merged or not the last, and the setting gives way', () => {
  const repo = underReview();
  const work = repo.commit('feat: b');
  repo.commit('feat: c');
  expect(repo.cli('draft', '--amend', work, ...ANSWERS).out).toContain('not the last commit');
  repo.git('tag', 'v1');
  const tagged = repo.head();
  expect(repo.cli('draft', '--amend', 'HEAD', ...ANSWERS).out).toContain('is already merged');
  expect(repo.head()).toBe(tagged);
  repo.configure({ logCommit: 'amend' });
  repo.draft(work);
  expect(repo.states()['feat: b']).toBe('covered');
});

test('a commit that is reverted with its own record needs no other, unless it comes back without one', () => {
  const repo = installedRepo();
  const work = repo.commit('feat: a');
  repo.draft('--amend');
  repo.git('revert', '--no-edit', 'HEAD');
  expect(repo.states()['feat: a']).toBe('exempt');
  repo.git('cherry-pick', work);
  expect(repo.push().code).toBe(1);
});
