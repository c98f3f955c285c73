import { expect, test } from 'vitest';
import { advanceMain, shaOf } from '../support/history.js';
import { DL_ANSWERS, installedRepo } from '../support/sandbox.js';

test('a fix is blocked, logged, rebased, pushed and found again', () => {
  const repo = installedRepo();
  repo.commit('fix: stop double charge', { 'pay.js': '1\n' });
  expect(repo.push().code, 'the push with no records').toBe(1);
  const path = repo.draft();
  repo.ok('dl', 'add', ...DL_ANSWERS);
  advanceMain(repo);
  repo.git('rebase', '-q', 'origin/main');
  expect(repo.read(path), 'the entry after the rebase').toContain(shaOf(repo, 'fix: stop double charge'));
  expect(repo.push().code, 'the push with both records').toBe(0);
  expect(repo.json('why', 'pay.js:1').records.map(({ log }) => log)).toEqual(['devlog', 'debugLog']);
  expect(repo.json('lint').problems).toEqual([]);
});
