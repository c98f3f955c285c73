import { expect, test } from 'vitest';
import { advanceMain, lastEntry, shortOf, underReview } from '../support/history.js';
import { DL_ANSWERS, installedRepo, short, suggested, template } from '../support/sandbox.js';

const fixUnderReview = template(() => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'pr');
  repo.commit('fix: a');
  repo.draft();
  repo.ok('dl', 'add', ...DL_ANSWERS);
  repo.git('push', '-qu', 'origin', 'pr');
  return repo;
});
const EDIT = 'sed -i s/twice/thrice/ DEBUG_LOG.md && git commit -qam "docs: typo"';

test('an entry under review can be edited', () => {
  const repo = fixUnderReview();
  repo.must(`${EDIT} && git push -q`);
  expect(repo.git('show', 'origin/pr:DEBUG_LOG.md')).toContain('thrice');
});

test.each([
  ['on the default branch', 'git push -q origin pr:main'],
  ['in a tag', 'git tag v1'],
])('an entry %s is append-only', (_, merge) => {
  const repo = fixUnderReview();
  repo.must(merge);
  expect(repo.sh(EDIT)).toMatchObject({ code: 1, out: expect.stringContaining('DL-001') });
  repo.must('git commit -qnam "docs: typo"');
  expect(repo.push().code).toBe(1);
});

test('a record under review can be removed, and the push says what is left without one', () => {
  const repo = underReview();
  repo.must(`git rm -q ${lastEntry(repo)} && git commit -qm "docs: remove the entry"`);
  expect(repo.push()).toMatchObject({ code: 0, out: expect.stringContaining(shortOf(repo, 'feat: a')) });
});

test('draft --append reaches an entry under review, and never a merged one', () => {
  const repo = underReview();
  const path = lastEntry(repo);
  const more = repo.commit('feat: more');
  repo.ok('draft', '--append');
  expect(repo.read(path)).toContain(short(more));
  repo.git('push', '-q', 'origin', 'pr', 'pr:main');
  repo.commit('feat: later');
  expect(repo.cli('draft', '--append').code).not.toBe(0);
});

test.each([
  ['reverted too', (repo, out) => repo.must(`${suggested(out, 'Run:')} --no-edit`)],
  ['recorded', (repo) => repo.draft(shortOf(repo, 'feat: a'))],
  ['waived', (repo) => repo.ok('skip', shortOf(repo, 'feat: a'), '--reason', 'It needs none.')],
])('after a revert of just the record, the push blocks until the work is %s', (_, mend) => {
  const repo = underReview();
  const { out } = repo.sh('git revert --no-edit HEAD');
  expect(out).toContain(`git revert ${shortOf(repo, 'feat: a')}`);
  expect(repo.push()).toMatchObject({ code: 1, out: expect.stringContaining(shortOf(repo, 'feat: a')) });
  mend(repo, out);
  expect(repo.push().code).toBe(0);
});

test('a revert of a record with its work says nothing', () => {
  const repo = underReview();
  expect(repo.sh('git revert --no-edit HEAD HEAD~').out).not.toContain('loghooks');
  expect(repo.push().code).toBe(0);
});

test('a cherry-pick of just the record names its work', () => {
  const repo = underReview();
  repo.git('switch', '-qc', 'release', 'main');
  advanceMain(repo);
  repo.must(suggested(repo.sh('git cherry-pick pr').out, 'Run:'));
  expect(repo.read('a.js')).toBe('a();\n');
  expect(repo.push().code).toBe(0);
});

test.each([
  ['the reflog', 'git reset -q --hard HEAD~'],
  ['another branch', 'git branch other && git reset -q --hard HEAD~ && git reflog expire --expire=all --all'],
])('a block names a record that is in %s, and the command that brings it back', (_, lose) => {
  const repo = installedRepo();
  repo.commit('feat: a');
  const path = repo.draft();
  const logCommit = short(repo.head());
  repo.must(lose);
  const [command] = new RegExp(`git cherry-pick ${logCommit}`).exec(repo.push().out);
  repo.must(command);
  expect(repo.exists(path)).toBe(true);
  expect(repo.push().code).toBe(0);
});
