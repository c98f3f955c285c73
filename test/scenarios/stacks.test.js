import { expect, test } from 'vitest';
import { advanceMain, shortOf, squashMerge } from '../support/history.js';
import { installedRepo, template } from '../support/sandbox.js';

const stack = template(() => {
  const repo = installedRepo();
  for (const name of ['one', 'two']) {
    repo.git('switch', '-qc', name);
    repo.commit(`feat: ${name}`, { [`${name}.js`]: '1\n' });
    repo.draft('--title', name);
  }
  return repo;
});

test('a rebase of the whole stack relinks only the records of its top branch', () => {
  const repo = stack();
  advanceMain(repo);
  repo.git('rebase', '-q', '--update-refs', 'origin/main');
  expect(repo.git('diff', '--name-status', 'one', 'two')).not.toMatch(/^M/m);
  expect(repo.sh(`git grep -q ${shortOf(repo, 'feat: two')}`).code).toBe(0);
  expect(repo.push('origin', 'one', 'two').code).toBe(0);
  squashMerge(repo, 'one', 'feat: one (#1)');
  expect(squashMerge(repo, 'two', 'feat: two (#2)').cli('check', '--base', 'HEAD~2').code).toBe(0);
});

test.each(['git rebase -q --onto one OLD two', 'git rebase -q one two'])(
  'restacking with %s never conflicts',
  (restack) => {
    const repo = stack();
    for (let round = 0; round < 2; round++) {
      const old = repo.head('one');
      advanceMain(repo);
      repo.git('rebase', '-q', 'origin/main', 'one');
      repo.must(restack.replace('OLD', old));
    }
    expect(repo.states()).toEqual({ 'feat: one': 'covered', 'feat: two': 'covered' });
    expect(repo.status()).toBe('');
  },
);

test('a backup of the branch does not keep it from being relinked', () => {
  const repo = stack();
  repo.must('git branch -qD one && git branch backup');
  advanceMain(repo);
  expect(repo.sh('git rebase -q origin/main').out).toContain('relinked 2 citations');
  expect(repo.subjects()).toHaveLength(4);
});

test('a lower branch that was squashed with its record is left alone too', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'one');
  repo.commit('feat: one');
  repo.commit('feat: more');
  repo.draft('--title', 'one');
  repo.must('git reset -q --soft main && git commit -qm "feat: squashed" && git switch -qc two');
  repo.commit('feat: two');
  repo.draft('HEAD', '--title', 'two');
  advanceMain(repo);
  repo.git('rebase', '-q', '--update-refs', 'origin/main');
  expect(repo.git('diff', '--name-status', 'one', 'two')).not.toMatch(/^M/m);
  expect(repo.push('origin', 'one', 'two').code).toBe(0);
});
