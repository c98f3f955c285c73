import { expect, test } from 'vitest';
import { installedRepo } from '../../support/sandbox.js';

const OFF = { env: { LOGHOOKS: '0' } };

/** Every commit made here has the same author time and subject. */
const commitAlike = (repo, files) => repo.commit('feat: alike', files, '--date=2090-01-01T00:00:00');
const judged = (repo, sha) => repo.json('status').commits.find((commit) => commit.sha === sha);

/** Logs a commit, then drops it and keeps its record. */
function logAndDrop(repo, files) {
  commitAlike(repo, files);
  repo.draft('--title', 'Dropped');
  repo.must('git rebase -q --onto HEAD~2 HEAD~', OFF);
}

test('time and subject link a commit that shares a file', () => {
  const repo = installedRepo();
  logAndDrop(repo, { 'a.js': 'first\n' });
  expect(judged(repo, commitAlike(repo, { 'a.js': 'second\n' })).state).toBe('covered');
});

test('time and subject do not link a commit that shares no file', () => {
  const repo = installedRepo();
  logAndDrop(repo, { 'a.js': 'first\n' });
  expect(judged(repo, commitAlike(repo, { 'b.js': 'second\n' })).state).toBe('missing');
});

test('time and subject do not link a commit that another record cites by SHA', () => {
  const repo = installedRepo();
  logAndDrop(repo, { 'a.js': 'first\n' });
  const sha = commitAlike(repo, { 'a.js': 'second\n' });
  const path = repo.draft(sha, '--title', 'Kept');
  expect(judged(repo, sha).records).toEqual([path]);
});

test('time and subject link neither of two commits that fit equally', () => {
  const repo = installedRepo();
  logAndDrop(repo, { 'a.js': 'first\n' });
  const [one, two] = [commitAlike(repo, { 'a.js': 'second\n' }), commitAlike(repo, { 'a.js': 'third\n' })];
  expect({ one: judged(repo, one).state, two: judged(repo, two).state }).toEqual({
    one: 'missing',
    two: 'missing',
  });
});

test('time and subject do not link a commit while the cited one is in the history', () => {
  const repo = installedRepo();
  const cited = commitAlike(repo, { 'a.js': 'first\n' });
  repo.git('push', '--no-verify');
  repo.draft(cited);
  expect(judged(repo, commitAlike(repo, { 'a.js': 'second\n' })).state).toBe('missing');
});

test('the record of a dropped commit does not pass to its twin', () => {
  const repo = installedRepo();
  const dropped = commitAlike(repo, { 'a.js': 'first\n', 'b.js': '1\n' });
  commitAlike(repo, { 'a.js': 'second\n' });
  repo.draft(dropped);
  repo.must(
    `git rebase -q -X theirs --onto origin/main ${dropped} || { git add -A && GIT_EDITOR=true git rebase --continue; }`,
    OFF,
  );
  expect(repo.states()).toEqual({ 'feat: alike': 'missing' });
});
