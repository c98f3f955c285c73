import { expect, test } from 'vitest';
import { advanceMain, rebaseWith, squashMerge, underReview } from '../support/history.js';
import { installedRepo, short } from '../support/sandbox.js';

const skip = (repo, ...shas) => repo.ok('skip', ...shas, '--reason', 'Only a typo.');

test.each([
  ['waived first', ['typo', 'feature']],
  ['waived last', ['feature', 'typo']],
])('a waiver does not spread through a fixup: %s', (_, order) => {
  const repo = installedRepo();
  const shas = Object.fromEntries(
    order.map((name, index) => [name, repo.commit(`feat: ${name}`, { 'a.js': `${index}\n` })]),
  );
  skip(repo, shas.typo);
  expect(rebaseWith(repo, '2s/pick/fixup/').out).toContain('"feat: feature", which had no record: a.js');
  expect(repo.push().code).toBe(1);
  expect(repo.status()).toBe('');
  expect(repo.git('log', '-p')).toContain('Only a typo.');
});

test.each([0, 1, 2])('a waiver keeps its other commits when number %i is squashed', (index) => {
  const repo = installedRepo();
  const waived = [0, 1, 2].map((each) => {
    const sha = repo.commit(`chore: ${each}`);
    if (each === index) repo.commit('feat: large');
    return sha;
  });
  skip(repo, ...waived);
  rebaseWith(repo, '/feat: large/s/pick/fixup/');
  expect(Object.values(repo.states())).toEqual(
    [0, 1, 2].map((each) => (each === index ? 'missing' : 'waived')),
  );
  expect(repo.json('lint').problems).toEqual([]);
});

test.each(['chore: typo [skip devlog]', 'chore: typo\n\nDevlog-Skip: Only a typo.'])(
  'the waiver in %j does not spread',
  (message) => {
    const repo = installedRepo();
    repo.commit('feat: large');
    repo.commit(message);
    expect(rebaseWith(repo, '2s/pick/squash/').out).toContain('removed the waiver');
    expect(repo.git('log', '-1', '--format=%B')).toBe('feat: large\n\nchore: typo');
    expect(repo.push().code).toBe(1);
  },
);

test('waived work stays waived when it is squashed with other waived work, or with its own fixup', () => {
  const repo = installedRepo();
  skip(repo, repo.commit('chore: one'), repo.commit('chore: two'));
  repo.commit('fixup! chore: two');
  expect(rebaseWith(repo, '2s/pick/fixup/;3{h;d};4{s/pick/fixup/;G}').out).not.toContain('no record');
  expect(repo.states()).toEqual({ 'chore: one': 'waived' });
});

test.each([
  ['a rebase', (repo) => rebaseWith(repo, '2{h;d};3{s/pick/fixup/;G}')],
  ['a soft reset', (repo) => repo.must('git reset -q --soft origin/main && git commit -qm "feat: all"')],
])('the files that %s brings without a record are named, also after the next rebase', (_, squash) => {
  const repo = underReview();
  repo.commit('feat: billing', { 'billing.js': '1\n' });
  squash(repo);
  advanceMain(repo);
  repo.git('rebase', '-q', 'origin/main');
  expect(repo.push('-f')).toMatchObject({ code: 0, out: expect.stringContaining('mentions billing.js.') });
  repo.draft(repo.git('log', '-1', '--format=%H', 'billing.js'), '--title', 'Billing');
  expect(repo.ok('check', '--base', 'origin/main').out).not.toContain('none of its records');
});

test.each(['fix: add a (#9)', 'Fix the crash', 'feat: a'])(
  'a green branch is green after the server squashes it as %j',
  (title) => {
    const repo = underReview();
    const work = short(repo.head('HEAD~'));
    skip(repo, repo.commit('chore: typo'));
    repo.git('push', '-q');
    squashMerge(repo, 'pr', title);
    repo.git('push', '-q', 'origin', ':pr');
    const fresh = repo.clone('fresh');
    expect(fresh.sh(`git cat-file -e ${work}`).code).not.toBe(0);
    expect(fresh.ok('check', '--base', 'HEAD~').out).not.toContain('none of its records');
    expect(fresh.json('lint').problems).toEqual([]);
  },
);
