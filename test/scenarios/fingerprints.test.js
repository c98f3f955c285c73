import { expect, test } from 'vitest';
import { advanceMain, rebaseWith, shaOf } from '../support/history.js';
import { DEVLOG_PATH, devlogEntry } from '../support/samples.js';
import { DL_ANSWERS, installedRepo } from '../support/sandbox.js';

const OFF = { env: { LOGHOOKS: '0' } };
const SAME_SECOND = '--date=2090-01-01T00:00:00';

/** Pushes a logged branch, lets the server land it on main and delete it, and clones the result. */
function landed(how) {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'topic');
  const old = repo.commit('feat: one', { 'one.js': 'first\n' });
  repo.commit('fix: two', { 'two.js': 'second\n' });
  const path = repo.draft();
  repo.ok('dl', 'add', ...DL_ANSWERS);
  repo.git('push', 'origin', 'topic');
  const server = advanceMain(repo);
  const base = server.head();
  server.must(`${how} && git push -q origin HEAD:main :topic`);
  const fresh = repo.clone('fresh');
  expect(fresh.sh(`git cat-file -e ${old}`).code).not.toBe(0);
  return { repo, fresh, base, path };
}

test('after a rebase on the server, the gate and why work in a fresh clone', () => {
  const { fresh, base, path } = landed('git switch -q topic && git rebase -q main');
  expect(fresh.states('--base', base)).toEqual({ 'feat: one': 'covered', 'fix: two': 'covered' });
  expect(fresh.json('why', 'one.js:1').records).toMatchObject([
    {
      path,
      commits: [shaOf(fresh, 'feat: one'), shaOf(fresh, 'fix: two')],
      reason: expect.stringContaining('was rewritten as'),
    },
  ]);
});

test('after a squash on the server, the commit is covered and why leads to its records', () => {
  const { repo, fresh, base, path } = landed(
    'git merge -q --squash origin/topic && git commit -qm "fix: all of it (#5)"',
  );
  expect(fresh.states('--base', base)).toEqual({ 'fix: all of it (#5)': 'covered' });
  // The old commits linger in their author's clone, and must not get in the way.
  repo.must('git switch -q main && git pull -q --prune');
  for (const clone of [fresh, repo]) {
    const { records } = clone.json('why', 'HEAD');
    expect(records.map((record) => record.path)).toEqual([path, 'DEBUG_LOG.md']);
    expect(records[0].reason).toContain('squashed into');
  }
  expect(repo.json('doctor').findings).toEqual([]);
  const shallow = repo.clone('shallow', '--depth=1');
  expect(shallow.cli('doctor').out).toContain('cannot verify 3 citations');
  expect(shallow.json('why', 'README.md').records).toEqual([]);
});

test('a local squash is covered, but not a commit that merely carries the record of other work', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'topic');
  repo.commit('feat: one');
  const path = repo.draft();
  repo.must('git switch -q main && git merge -q --squash topic');
  expect(repo.sh('git commit -m "feat: squashed"').out).not.toContain('needs a devlog entry');
  expect(repo.push('--dry-run', 'origin', 'main', 'topic').code).toBe(0);
  repo.must(`git reset -q --hard origin/main && git checkout topic -- ${path}`);
  repo.commit('feat: unrelated');
  expect(repo.states()).toEqual({ 'feat: unrelated': 'missing' });
});

test('a squashed record that was written by hand covers too', () => {
  const repo = installedRepo();
  repo.commit('feat: squashed', { 'a.js': '1', [DEVLOG_PATH]: devlogEntry('1234abc') }, '--no-verify');
  expect(repo.push().code).toBe(0);
});

test('stacked branches stay covered when only the top one is relinked', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'lower');
  repo.commit('feat: lower');
  repo.draft();
  repo.git('switch', '-qc', 'upper');
  repo.commit('feat: upper');
  repo.draft();
  advanceMain(repo);
  repo.git('rebase', '--update-refs', 'origin/main');
  expect(repo.push('origin', 'lower').code).toBe(0);
  expect(repo.push('origin', 'upper').code).toBe(0);
});

test('two commits of one second and subject are never confused', () => {
  const repo = installedRepo();
  repo.commit('chore: base', { 'a.js': '1\n2\n3\n4\n5\n6\n' });
  repo.git('push', '--no-verify');
  const first = repo.commit('feat: twin', { 'a.js': 'first\n2\n3\n4\n5\n6\n' }, SAME_SECOND);
  repo.commit('feat: twin', { 'a.js': 'first\n2\n3\n4\n5\nsecond\n' }, SAME_SECOND);
  repo.draft(first);
  advanceMain(repo);
  repo.must('git rebase -q origin/main', OFF);
  const states = () =>
    repo
      .json('status')
      .commits.filter(({ subject }) => subject === 'feat: twin')
      .map(({ state }) => state);
  expect(states(), 'the logged twin, then the other').toEqual(['covered', 'missing']);
  rebaseWith(repo, '1d', OFF);
  expect(states(), 'the other, once the logged twin is dropped').toEqual(['missing']);
  expect(repo.ok('relink').out).toContain('Unresolved');
});

test('an ambiguous match is unresolved', () => {
  const repo = installedRepo();
  const sha = repo.commit('feat: toggle', { 'notes.js': 'on\n' });
  repo.draft();
  advanceMain(repo);
  repo.must(`git rebase -q origin/main && git revert --no-edit HEAD^ && git cherry-pick ${sha}`, OFF);
  const before = repo.head();
  expect(repo.ok('relink').out).toContain('matches more than one commit');
  expect(repo.head()).toBe(before);
  expect(repo.states()['feat: toggle']).toBe('missing');
});

test('a copy of a pushed commit is exempt, through a conflict too, and an amended one is not', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'topic');
  repo.commit('feat: clean');
  repo.commit('feat: clashing', { 'notes.js': 'ours\n' });
  repo.git('push', '--no-verify', 'origin', 'topic');
  repo.must('echo more >>notes.js && git commit -qa --amend --no-edit');
  expect(repo.states()).toEqual({ 'feat: clashing': 'missing' });
  repo.git('reset', '--hard', 'origin/topic');
  advanceMain(repo, { 'notes.js': 'theirs\n' });
  repo.must(
    'git rebase origin/main; echo both >notes.js && git add -A && GIT_EDITOR=true git rebase --continue',
  );
  expect(repo.states()).toEqual({ 'feat: clean': 'exempt', 'feat: clashing': 'exempt' });
  expect(repo.states('--base', 'origin/main')).toEqual({
    'feat: clean': 'missing',
    'feat: clashing': 'missing',
  });
  expect(repo.push('--force', 'origin', 'topic').code).toBe(0);
});

test('with --base, a backport from the default branch is exempt, but a commit is no copy of itself', () => {
  const repo = installedRepo();
  const base = repo.head();
  repo.commit('chore: first');
  const fix = repo.commit('fix: bug');
  repo.git('push', '--no-verify');
  expect(repo.states('--base', base)['fix: bug']).toBe('missing');
  repo.must(`git switch -qc release ${base} && git cherry-pick ${fix}`);
  expect(repo.states('--base', base)).toEqual({ 'fix: bug': 'exempt' });
});

test('with no remote at all, a rebased commit is no copy of its old self', () => {
  const repo = installedRepo();
  repo.commit('feat: work');
  repo.must('git branch kept && git remote remove origin && git commit -q --amend -m "feat: reworded"');
  expect(repo.states()['feat: reworded']).toBe('missing');
});

test('a rebase does not turn new work, amended into a pushed commit, into a copy', () => {
  const repo = installedRepo();
  repo.commit('feat: small', { 'a.js': 'one\n' });
  repo.git('push', '--no-verify', 'origin', 'HEAD:topic');
  advanceMain(repo);
  repo.must('seq 100 >>a.js && git commit -qa --amend --no-edit && git rebase -q origin/main');
  expect(repo.states()).toEqual({ 'feat: small': 'missing' });
});
