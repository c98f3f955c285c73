import { expect, test } from 'vitest';
import {
  advanceMain,
  codeByCommit,
  lastEntry,
  rebaseWith,
  shortOf,
  underReview,
} from '../support/history.js';
import { adopt, DL_ANSWERS, installedRepo, plainRepo, short, suggested } from '../support/sandbox.js';

const AMEND = 'echo "nit();" >b.js && git add b.js && git commit -q --amend --no-edit';
const AUTOSQUASH = 'GIT_EDITOR=true git rebase -q -i --autosquash origin/main';
const messages = (repo) =>
  repo
    .git('log', '--reverse', '--format=%B%x00', 'origin/main..')
    .split('\0')
    .map((text) => text.trim())
    .slice(0, -1);

test('an amend under review moves into the work commit, in one line with an undo that works', () => {
  const repo = underReview();
  repo.write('README.md', 'unrelated');
  const { out } = repo.sh(AMEND);
  expect(out).toMatch(/^loghooks: moved the change into \w+ "feat: a"\. To undo: git reset --keep \w+\n$/);
  expect(codeByCommit(repo)).toEqual(['a.js b.js', '']);
  expect(repo.read(lastEntry(repo))).toContain(shortOf(repo, 'feat: a'));
  expect(repo.status()).toBe(' M README.md\n');
  expect(repo.push('-f').code).toBe(0);
  repo.must(suggested(out, 'To undo:'));
  expect(codeByCommit(repo)).toEqual(['a.js', 'b.js']);
  expect(repo.status()).toBe(' M README.md\n');
  repo.must('git rebase -qf --autostash origin/main');
  expect(codeByCommit(repo).slice(0, 2)).toEqual(['a.js', 'b.js']);
});

test('fixups at several depths each reach the work beneath them', () => {
  const repo = underReview();
  const first = repo.head();
  repo.commit('feat: b', { 'b.js': 'b\n' });
  repo.draft('--title', 'The second');
  const second = repo.head();
  repo.commit('feat: c', { 'c.js': 'c\n' });
  repo.must(`echo 1 >a1.js && git add a1.js && git commit -q --fixup ${first}`);
  repo.must(`echo 1 >b1.js && git add b1.js && git commit -q --fixup ${second}`);
  const tree = repo.git('ls-tree', 'HEAD', 'a.js', 'a1.js', 'b.js', 'b1.js', 'c.js');
  expect(repo.sh(AUTOSQUASH).out).not.toContain('had no record');
  expect(codeByCommit(repo).slice(0, 5)).toEqual(['a.js a1.js', '', 'b.js b1.js', '', 'c.js']);
  expect(repo.git('ls-tree', 'HEAD', 'a.js', 'a1.js', 'b.js', 'b1.js', 'c.js')).toBe(tree);
  expect(repo.states()).toEqual({ 'feat: a': 'covered', 'feat: b': 'covered', 'feat: c': 'missing' });
  expect(repo.json('lint').problems).toEqual([]);
});

test('the record of work that a fixup line put into a log commit follows it', () => {
  const repo = underReview();
  repo.commit('feat: b', { 'b.js': 'b\n' });
  const path = repo.draft('--title', 'The second');
  rebaseWith(repo, '3s/pick/fixup/');
  expect(codeByCommit(repo)).toEqual(['a.js b.js', '', '']);
  expect(repo.read(path)).toContain(shortOf(repo, 'feat: a'));
});

test.each([
  ['a new message', 'git commit -q --amend -m "feat: better"', ['feat: better', 'docs(devlog): some work']],
  [
    'an added paragraph',
    'git commit -q --amend -m "docs(devlog): some work" -m "Why."',
    ['feat: a', 'docs(devlog): some work\n\nWhy.'],
  ],
  [
    'a paragraph that is added with code',
    'echo 1 >more.js && git add more.js && git commit -q --amend -m "docs(devlog): some work" -m "Why."',
    ['feat: a\n\nWhy.', 'docs(devlog): some work'],
  ],
  [
    'one that still fits',
    'git commit -q --amend -m "docs(devlog): other"',
    ['feat: a', 'docs(devlog): other'],
  ],
  [
    'one for an edit of the log',
    'for f in $(git show --format= --name-only); do echo More. >>$f; done; git commit -qa --amend -m "Mend a typo"',
    ['feat: a', 'Mend a typo'],
  ],
  [
    'a sign-off',
    'git rebase -q --signoff HEAD~',
    ['feat: a', 'docs(devlog): some work\n\nSigned-off-by: Test User <test@example.com>'],
  ],
])('the messages after %s', (_, script, expected) => {
  const repo = underReview();
  repo.must(script);
  expect(messages(repo)).toEqual(expected);
  expect(repo.push('-f').code).toBe(0);
});

test('the work commit keeps its trailers under a new message', () => {
  const repo = installedRepo();
  repo.commit('feat: a\n\nChange-Id: I1');
  repo.draft();
  repo.git('commit', '--amend', '-m', 'feat: better\n\nChange-Id: I2\nAcked-by: Someone');
  expect(messages(repo)[0]).toBe('feat: better\n\nChange-Id: I1\nAcked-by: Someone');
});

test.each([
  ['sets relink to "worktree"', (repo) => repo.configure({ relink: 'worktree' }), []],
  ['has another author', () => {}, ['--author=Other <o@example.com>']],
  ['is also on origin/pr', () => {}, [], 'git push -q --no-verify origin HEAD:refs/heads/pr'],
  ['is also on other', () => {}, [], 'git branch other'],
])('nothing moves unasked when %s, and fold does it', (reason, prepare, flags, afterWork = 'true') => {
  const repo = installedRepo();
  prepare(repo);
  const work = repo.commit('feat: a', { 'a.js': '1' }, ...flags);
  repo.must(afterWork);
  repo.draft(work);
  const { out } = repo.sh(AMEND);
  expect(out).toContain(reason);
  expect(repo.head('HEAD~')).toBe(work);
  repo.must(suggested(out, 'To move it there:'));
  expect(codeByCommit(repo).slice(-2)).toEqual(['a.js b.js', '']);
});

test('fold moves modes, deletions and the message of several amends, and keeps the author', () => {
  const repo = installedRepo();
  repo.commit('fix: bug', { 'a.js': '1', 'gone.js': '1' }, '--author=Other <o@example.com>');
  const path = repo.draft();
  repo.ok('dl', 'add', ...DL_ANSWERS);
  const logs = repo.subjects().slice(1);
  repo.must('echo 2 >a.js && chmod +x a.js && git rm -q gone.js && git commit -qa --amend --no-edit');
  repo.must('git commit --amend -m "fix: the real bug"');
  repo.ok('fold');
  expect(repo.subjects()).toEqual(['fix: the real bug', ...logs]);
  const work = shortOf(repo, 'fix: the real bug');
  expect(repo.git('show', '--format=%an', '--summary', work)).toBe('Other\n\n create mode 100755 a.js');
  expect(repo.read(path)).toContain(work);
  expect(repo.states()).toEqual({ 'fix: the real bug': 'covered' });
  expect(repo.ok('fold').out).toContain('Nothing to fold');
});

test.each([
  ['is already merged', 'git push -q --no-verify origin HEAD^:main', AMEND],
  ['is already merged', 'git tag v1 HEAD^', AMEND],
  ['empty', 'true', 'git rm -q a.js && git commit -q --amend --no-edit'],
])('nothing moves when the work %s (%s), and the remedy works', (reason, prepare, amend) => {
  const repo = underReview();
  const work = repo.head('HEAD~');
  repo.must(prepare);
  const { out } = repo.sh(amend);
  expect(out).toContain(reason);
  expect(repo.cli('fold')).toMatchObject({ code: 1, out: expect.stringContaining(reason) });
  expect(repo.head('HEAD~')).toBe(work);
  expect(repo.push('-f').code).toBe(1);
  repo.must(`${suggested(out, 'give it a record:')} --title More --motivation "A reviewer asked for it."`);
  expect(repo.push('-f').code).toBe(0);
});

test('nothing moves into a merge', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'pr');
  const work = repo.commit('feat: a');
  advanceMain(repo);
  repo.git('merge', '-q', '--no-edit', 'origin/main');
  const merge = repo.head();
  repo.draft(work);
  expect(repo.sh(AMEND).out).toContain(`the merge ${short(merge)}`);
  expect(repo.head('HEAD~')).toBe(merge);
});

test('nothing moves under a branch that the rebase is about to update', () => {
  const repo = underReview();
  const log = repo.head();
  repo.git('switch', '-qc', 'upper');
  repo.commit('feat: c', { 'c.js': 'c\n' });
  repo.must(`echo 1 >b.js && git add b.js && git commit -q --fixup ${log}`);
  expect(repo.sh(`${AUTOSQUASH} --update-refs`).out).toContain('is also on pr');
  expect(repo.head('pr')).toBe(repo.head('upper~'));
});

test('code that joins a record which cites nothing stays with it', () => {
  const repo = plainRepo();
  repo.ok('log', 'Started the log.');
  adopt(repo);
  repo.commit('feat: a', { 'a.js': '1' });
  repo.ok('log', 'The loader gave up too early.');
  repo.must('git commit -qam "feat: retry"');
  expect(repo.sh(AMEND).out).toBe('');
  expect(codeByCommit(repo)).toEqual(['a.js', 'b.js']);
});

test.each(['3s/pick/fixup/', '2{s/pick/fixup/;h;d};3G'])(
  'work that is squashed with its own log commit stays so: %s',
  (script) => {
    const repo = installedRepo();
    repo.commit('feat: other', { 'other.js': '1' });
    repo.draft(repo.commit('feat: a', { 'a.js': '1' }));
    expect(rebaseWith(repo, script).out).not.toContain('moved');
    expect(codeByCommit(repo).slice(0, 2)).toEqual(['other.js', 'a.js']);
  },
);

test('a fixup moves although an exec line amends every commit', () => {
  const repo = underReview();
  repo.must('echo 1 >b.js && git add b.js && git commit -q --fixup HEAD');
  repo.must(`${AUTOSQUASH} --exec "git commit -q --amend --no-edit --signoff"`);
  expect(codeByCommit(repo)).toEqual(['a.js b.js', '']);
  expect(repo.read(lastEntry(repo))).toContain(shortOf(repo, 'feat: a'));
});

test('when the commits cannot be signed, nothing changes and the message says what to do', () => {
  const repo = underReview();
  const work = repo.head('HEAD~');
  repo.must('git config commit.gpgSign true && git config gpg.program false');
  const { out } = repo.sh(`${AMEND} --no-gpg-sign`);
  expect(repo.head('HEAD~')).toBe(work);
  repo.git('config', 'commit.gpgSign', 'false');
  repo.must(suggested(out, 'and run:'));
  expect(codeByCommit(repo)).toEqual(['a.js b.js', '']);
});
