import { expect, test } from 'vitest';
import { dlEntry, headings } from '../support/samples.js';
import { DL_ANSWERS, installedRepo, suggested, template } from '../support/sandbox.js';

const TAKE_MINE =
  'git merge --no-commit main; git checkout HEAD -- DEBUG_LOG.md && git commit -qm "Merge main"';

function fix(repo, title) {
  repo.commit(`fix: ${title}`);
  repo.ok('dl', 'add', '--title', title, ...DL_ANSWERS);
}

/** On topic, after main has pushed a DL-001. */
function behindMain(work) {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'topic');
  work(repo);
  repo.git('switch', '-q', 'main');
  fix(repo, 'On main');
  repo.must('git push -q && git switch -q topic');
  return repo;
}

const withOwnEntry = template(() => behindMain((repo) => fix(repo, 'On topic')));
const withNoEntry = template(() => behindMain((repo) => repo.commit('feat: x [skip devlog]')));
const withPushedEntry = () => behindMain((repo) => [fix(repo, 'On topic'), repo.push()]);

test.each([
  ['has its own entry', withOwnEntry, ['001 — On main', '002 — On topic']],
  ['has pushed its own', withPushedEntry, ['001 — On main', '002 — On topic']],
  ['never touched the log', withNoEntry, ['001 — On main']],
])(
  'a merge that drops a pushed entry is blocked when the branch %s, and the remedy works',
  (_, open, expected) => {
    const repo = open();
    repo.must(TAKE_MINE);
    expect(repo.cli('check', '--base', 'origin/main').code).toBe(1);
    const { code, stderr } = repo.push('origin', 'HEAD:main');
    expect(code).toBe(1);
    expect(stderr).toMatch(/DL-001 .On main. was lost in a merge/);
    repo.must(`${suggested(stderr, 'Put it back:')} && git commit -qam "docs: restore"`);
    expect(headings(repo)).toEqual(expected);
    expect(repo.cli('lint').code).toBe(0);
    expect(repo.push('origin', 'HEAD:main').code).toBe(0);
  },
);

test.each(['git merge --no-edit main', 'git merge --no-edit -s ours main'])('%s passes', (script) => {
  const repo = withOwnEntry();
  repo.must(script);
  expect(repo.push().code).toBe(0);
});

test('a merge that brings along a published deletion passes', () => {
  const repo = installedRepo();
  fix(repo, 'Old');
  repo.must('git push -q && git switch -qc topic');
  repo.commit('feat: x [skip devlog]');
  repo.must('git switch -q main && git revert --no-edit HEAD HEAD~ && git push -q');
  repo.must('git switch -q topic && git merge --no-edit main');
  expect(headings(repo)).toEqual([]);
  expect(repo.push()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('loghooks') });
});

test('a revert gets through, says which entry it takes along, and the gap can be mended later', () => {
  const repo = installedRepo();
  for (const title of ['First', 'Second']) fix(repo, title);
  const whole = repo.read('DEBUG_LOG.md');
  repo.must('git push -q && git revert --no-edit HEAD~2 HEAD~3');
  expect(repo.json('status')).toMatchObject({ ok: true, problems: [], warnings: [{ rule: 'entry-lost' }] });
  const { code, stderr } = repo.push();
  expect(code).toBe(0);
  expect(stderr).toMatch(/DL-001 .First. is removed from the log by a revert/);
  repo.must(suggested(stderr, 'To keep its lesson:'));
  expect(repo.read('DEBUG_LOG.md')).toBe(whole);
  repo.git('checkout', 'DEBUG_LOG.md');
  expect(repo.cli('lint').out).toContain('dl restore');
  repo.ok('dl', 'restore');
  expect(repo.read('DEBUG_LOG.md')).toBe(whole);
  repo.must('git commit -qam "docs: restore" && git push -q');
});

test('restore marks again what a restored entry retires, and refuses what it cannot do', () => {
  const repo = installedRepo();
  const before = repo.read('DEBUG_LOG.md') + dlEntry(1, { title: 'Old' });
  const after =
    before.replace('— Old', '— [OBSOLETE] Old') + dlEntry(2, { title: 'New', note: '> Supersedes DL-001.' });
  repo.commit('docs: retire', { 'DEBUG_LOG.md': after });
  repo.write('DEBUG_LOG.md', before);
  expect(repo.cli('dl', 'restore').code).toBe(2);
  expect(repo.cli('dl', 'restore', 'nowhere').code).toBe(2);
  repo.ok('dl', 'restore', 'HEAD');
  expect(repo.read('DEBUG_LOG.md')).toBe(after);
  expect(repo.ok('dl', 'restore', 'HEAD').out).toContain('Nothing was changed');
});

test('a merge that takes nothing is told, and blocks no later merge', () => {
  const repo = withNoEntry();
  repo.must('git merge --no-edit -s ours main');
  expect(repo.push()).toMatchObject({ code: 0, stderr: expect.stringContaining('takes nothing') });
  repo.must('git switch -q --detach main && git merge --no-ff --no-edit topic');
  expect(repo.cli('check', '--base', 'origin/main').code).toBe(0);
});

test("another project's log may arrive in a subtree, again and again", () => {
  const [repo, library] = [installedRepo(), installedRepo()];
  repo.git('remote', 'add', 'library', library.dir);
  const merges = [
    'git merge -s ours --no-commit --allow-unrelated-histories library/main && git read-tree --prefix=vendor/ -u library/main && git commit -qm Vendor',
    'git merge --no-edit -X subtree=vendor library/main',
  ];
  for (const [index, merge] of merges.entries()) {
    fix(library, `Bug ${index}`);
    repo.must(`git fetch -q library && ${merge}`);
    expect(repo.push()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('loghooks') });
  }
  expect(headings(repo)).toEqual([]);
  expect(repo.read('vendor/DEBUG_LOG.md')).toContain('Bug 1');
});

test('a criss-cross merge may bring along a published revert', () => {
  const repo = installedRepo();
  repo.git('switch', '-qc', 'a');
  fix(repo, 'Reverted');
  const entry = repo.head();
  repo.must('git push -q origin a && git switch -qc b main');
  const work = repo.commit('feat: x [skip devlog]');
  repo.must('git merge --no-edit a && git push -q origin b');
  repo.must(
    `git switch -q a && git merge --no-edit ${work} && git revert --no-edit ${entry} ${entry}~ && git push -q origin a`,
  );
  repo.must('git switch -q b && git merge --no-edit a');
  expect(headings(repo)).toEqual([]);
  expect(repo.push().code).toBe(0);
});

test('a kept entry does not stand in for a lost one of the same title', () => {
  const repo = installedRepo();
  fix(repo, 'Flaky login');
  repo.must('git push -q && git switch -qc topic');
  repo.commit('feat: x [skip devlog]');
  repo.git('switch', '-q', 'main');
  fix(repo, 'Flaky login');
  repo.must(`git push -q && git switch -q topic && ${TAKE_MINE}`);
  expect(repo.push().stderr).toMatch(/DL-002 .Flaky login. was lost/);
});

test('the remedy begins on the right branch, and references follow a renumbering', () => {
  const repo = behindMain((repo) => {
    const retired =
      dlEntry(1, { title: '[OBSOLETE] Old' }) + dlEntry(2, { title: 'New', note: '> Supersedes DL-001.' });
    repo.commit('docs: two', { 'DEBUG_LOG.md': repo.read('DEBUG_LOG.md') + retired });
    repo.push();
  });
  repo.must(`${TAKE_MINE} && git switch -q main`);
  repo.must(
    `${suggested(repo.push('origin', 'topic').stderr, 'Put it back:')} && git commit -qam "docs: restore"`,
  );
  expect(headings(repo)).toEqual(['001 — On main', '002 — [OBSOLETE] Old', '003 — New']);
  expect(repo.read('DEBUG_LOG.md')).toContain('Supersedes DL-002');
  expect(repo.push().code).toBe(0);
});

test("a gap is filled with the entry's latest text", () => {
  const repo = installedRepo();
  const start = repo.read('DEBUG_LOG.md');
  for (const Symptom of ['It named a host.', 'It names none.'])
    repo.commit('docs: edit', {
      'DEBUG_LOG.md': start + dlEntry(1, { title: 'One', Symptom }) + dlEntry(2, { title: 'Two' }),
    });
  repo.write('DEBUG_LOG.md', start + dlEntry(2, { title: 'Two' }));
  repo.ok('dl', 'restore');
  expect(repo.status()).toBe('');
});
