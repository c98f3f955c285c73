import { expect, test } from 'vitest';
import { advanceMain, rebaseWith, shaOf, shortOf } from '../support/history.js';
import { DEVLOG_PATH, devlogEntry } from '../support/samples.js';
import { DL_ANSWERS, installedRepo, short, suggested } from '../support/sandbox.js';

const OFF = { env: { LOGHOOKS: '0' } };
const cited = (repo, path) => [...repo.read(path).matchAll(/^ {2}- "?(\w+)/gm)].map(([, sha]) => sha);

test.each(['--merge', '--apply'])('a rebase %s relinks every citation, and no prose', (backend) => {
  const repo = installedRepo();
  const fix = repo.commit('fix: bug');
  const path = repo.draft('--lessons', `Compare ${short(fix)} by hand.`);
  repo.ok('dl', 'add', ...DL_ANSWERS);
  const chore = repo.commit('chore: tidy');
  repo.ok('skip', '--reason', 'Trivial.');
  advanceMain(repo);
  expect(repo.sh(`git rebase ${backend} origin/main`).out).toContain('relinked 3 citations in 3 files');
  const now = shortOf(repo, 'fix: bug');
  expect(repo.must(`git grep -h -e ${short(fix)} -e ${short(chore)}`)).toBe(`Compare ${short(fix)} by hand.`);
  expect(repo.read(path)).toContain(`**Commits:** \`${now}\``);
  expect(repo.read('DEBUG_LOG.md')).toContain(`Commit \`${now}\`.`);
  expect(repo.must('cat .loghooks/waivers/*')).toContain(shortOf(repo, 'chore: tidy'));
  expect(repo.status()).toBe('');
  expect(repo.subjects().length).toBe(4);
  expect(repo.git('branch', '--show-current')).toBe('main');
  expect(repo.push().code).toBe(0);
});

test('repeated rebases add one log commit at most, and start Node once each', () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  const path = repo.draft();
  repo.commit('feat: two');
  const starts = repo.countStarts('node');
  for (let round = 1; round <= 3; round++) {
    repo.must('git rebase -q --force-rebase origin/main', {
      env: { GIT_COMMITTER_DATE: `2090-01-0${round}T00:00:00` },
    });
    expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: one')]);
    expect(repo.subjects().length).toBe(4);
    expect(starts()).toBe(1);
  }
});

test('fixups fold many citations into one', () => {
  const repo = installedRepo();
  for (const name of ['one', 'two', 'three']) repo.commit(`feat: ${name}`);
  const path = repo.draft();
  rebaseWith(repo, '2s/pick/fixup/;3s/pick/squash/');
  expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: one')]);
  expect(repo.read(path).match(/loghooks commit=/g)).toHaveLength(1);
  expect(repo.json('lint').problems).toEqual([]);
});

test('a record with uncommitted edits is updated on disk only', () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  const path = repo.draft('--no-commit');
  expect(repo.sh('git commit --amend -m "feat: reworded"').out).toContain('but did not commit it');
  expect(cited(repo, path)).toEqual([short(repo.head())]);
  expect(repo.subjects()).toEqual(['feat: reworded']);
});

test('--autostash brings edits back with no conflict, wherever they are', () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  const path = repo.draft();
  repo.edit(path, (text) => `${text}\nA late thought.\n`);
  advanceMain(repo);
  repo.git('rebase', '--autostash', 'origin/main');
  expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: one')]);
  expect(repo.status()).toBe(` M ${path}\n`);
  expect(repo.git('show').includes('late thought')).toBe(false);
  repo.edit(path, (text) =>
    text.replace('type: feat', 'type: docs').replace('**Context:** ', '**Context:** New. '),
  );
  advanceMain(repo);
  const { out } = repo.sh('git rebase --autostash origin/main');
  expect(repo.status()).toBe(` M ${path}\n`);
  repo.must(suggested(out, 'run:').split('\r')[0]);
  expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: one')]);
});

test('an aborted rebase changes nothing, though it amended', () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  repo.draft();
  const before = repo.head();
  rebaseWith(repo, '1s/pick/edit/');
  expect(repo.sh('git commit -q --amend -m "feat: other" && git rebase --abort').out).not.toContain(
    'loghooks',
  );
  expect(repo.head()).toBe(before);
  expect(repo.status()).toBe('');
});

test.each(['first', 'second'])('a skipped %s commit is reported, and its record stays', (which) => {
  const repo = installedRepo();
  if (which === 'second') repo.commit('feat: neighbour', { 'shared.txt': 'a\n', 'other.txt': '1' });
  const skipped = repo.commit('feat: skipped', { 'notes.js': 'ours\n', 'shared.txt': 'a\nb\n' });
  const path = repo.draft(skipped);
  advanceMain(repo, { 'notes.js': 'theirs\n' });
  expect(repo.sh('git rebase origin/main; git rebase --skip').out).toContain(
    `cites ${short(skipped)} "feat: skipped", which was dropped`,
  );
  expect(cited(repo, path)).toEqual([short(skipped)]);
  expect(Object.values(repo.states())).not.toContain('covered');
  expect(repo.json('doctor').findings).toContainEqual(
    expect.objectContaining({ check: 'links', message: expect.stringContaining(short(skipped)) }),
  );
});

test('a commit that was rebased through a conflict, or amended by exec, keeps its record', () => {
  const repo = installedRepo();
  repo.commit('feat: one', { 'notes.js': 'ours\n' });
  const path = repo.draft();
  advanceMain(repo, { 'notes.js': 'theirs\n' });
  repo.must(
    'git rebase origin/main; echo both >notes.js && git add -A && GIT_EDITOR=true git rebase --continue',
  );
  expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: one')]);
  repo.must('git rebase -f --exec "git commit -q --amend --no-edit --signoff" origin/main');
  expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: one')]);
});

test('relink repairs rewrites that ran no hook, also in a record written by hand', () => {
  const repo = installedRepo();
  const one = repo.commit('feat: one');
  repo.commit('docs: log', { [DEVLOG_PATH]: devlogEntry(one) });
  repo.commit('feat: two');
  const path = repo.draft(repo.commit('feat: three'));
  advanceMain(repo);
  rebaseWith(repo, '4s/pick/fixup/', OFF);
  const before = repo.head();
  expect(repo.ok('relink', '--dry-run').out).toContain(`-> ${shortOf(repo, 'feat: one')}`);
  expect(repo.head()).toBe(before);
  expect(repo.status()).toBe('');
  repo.ok('relink');
  expect(cited(repo, DEVLOG_PATH)).toEqual([shaOf(repo, 'feat: one')]);
  expect(cited(repo, path)).toEqual([shortOf(repo, 'feat: two')]);
  expect(repo.ok('relink').out).toBe('Nothing to relink.\n');
});

test('relink never amends a log commit that a remote has', () => {
  const repo = installedRepo();
  repo.commit('feat: one');
  repo.draft();
  advanceMain(repo);
  repo.must('git rebase -q origin/main && git push -q', OFF);
  repo.ok('relink');
  expect(repo.subjects()).toEqual(['docs(devlog): relink records after a rewrite']);
});

test.each([
  ['worktree', ' M'],
  ['off', ''],
])('relink: %s', (relink, status) => {
  const repo = installedRepo();
  repo.configure({ relink });
  repo.commit('feat: one');
  repo.draft();
  advanceMain(repo);
  repo.git('rebase', 'origin/main');
  expect(repo.status().slice(0, 2)).toBe(status);
  expect(repo.states()).toEqual({ 'feat: one': 'covered' });
});

test('the number of git processes does not grow with the number of commits', () => {
  const counts = [2, 12].map((size) => {
    const repo = installedRepo();
    // With one author for both sides, two commits from one second would cost a look at whether they are copies.
    repo.git('config', 'user.email', 'other@example.com');
    repo.must(
      `for n in $(seq ${size}); do echo $n >f$n; git add -A; git commit -qm "feat: $n" --date=2090-01-01T00:$((n + 10)):00; done`,
      OFF,
    );
    repo.draft();
    advanceMain(repo);
    repo.must('git rebase -q origin/main', OFF);
    const starts = repo.countStarts('git');
    const count = (...args) => repo.ok(...args) && starts();
    return { status: count('status'), relink: count('relink'), why: count('why', '.') };
  });
  expect(counts[1]).toEqual(counts[0]);
});

test.each(['', 'git commit -q --amend -m "feat: reworded" &&'])(
  'new work at an edit stop takes no record over %s',
  (amend) => {
    const repo = installedRepo();
    repo.commit('feat: one', { 'a.js': '1\n' });
    repo.draft();
    rebaseWith(repo, '1s/pick/edit/');
    repo.must(`${amend} echo 2 >>a.js && git commit -qam "feat: other" && git rebase --continue`);
    expect(repo.states()).toEqual({
      [amend ? 'feat: reworded' : 'feat: one']: 'covered',
      'feat: other': 'missing',
    });
  },
);

test("the user's log, blame and encoding settings change nothing", () => {
  const repo = installedRepo();
  repo.commit('feat: one', { 'a.js': '1\n' });
  const settings = {
    'log.follow': 'true',
    'i18n.commitEncoding': 'ISO-8859-1',
    'blame.ignoreRevsFile': '.absent',
  };
  for (const setting of Object.entries(settings)) repo.git('config', ...setting);
  const path = repo.draft('--title', 'Café au lait');
  advanceMain(repo);
  repo.git('rebase', '-q', 'origin/main');
  expect(repo.git('log', '-1', '--format=%s', '--encoding=UTF-8')).toContain('afé au lait');
  for (const target of ['a.js:1', 'a.js', '.'])
    expect(repo.json('why', target).records, target).toMatchObject([{ path }]);
});
