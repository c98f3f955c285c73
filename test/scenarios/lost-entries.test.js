import { expect, test } from 'vitest';
import { dlEntry } from '../support/samples.js';
import { DL_ANSWERS, installedRepo, suggested } from '../support/sandbox.js';

const headings = (repo) =>
  repo
    .read('DEBUG_LOG.md')
    .match(/(?<=^### DL-).*/gm)
    .slice(1);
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

test.each([
  ['has its own entry', (repo) => fix(repo, 'On topic'), ['001 — On main', '002 — On topic']],
  ['has pushed its own', (repo) => [fix(repo, 'On topic'), repo.push()], ['001 — On main', '002 — On topic']],
  ['never touched the log', (repo) => repo.commit('feat: x [skip devlog]'), ['001 — On main']],
])(
  'a merge that drops a pushed entry is blocked when the branch %s, and the remedy works',
  (_, work, expected) => {
    const repo = behindMain(work);
    repo.must(TAKE_MINE);
    expect(repo.cli('check', '--base', 'origin/main').code).toBe(1);
    const { code, stderr } = repo.push('origin', 'HEAD:main');
    expect([code, stderr]).toEqual([1, expect.stringMatching(/DL-001 .On main. was lost in a merge/)]);
    repo.must(`${suggested(stderr, 'Put it back:')} && git commit -qam "docs: restore"`);
    expect(headings(repo)).toEqual(expected);
    expect([repo.cli('lint').code, repo.push('origin', 'HEAD:main').code]).toEqual([0, 0]);
  },
);

test.each(['git merge --no-edit main', 'git merge --no-edit -s ours main'])('%s passes', (script) => {
  const repo = behindMain((repo) => fix(repo, 'On topic'));
  repo.must(script);
  expect(repo.push().code).toBe(0);
});

test('a merge that brings along a published deletion passes', () => {
  const repo = installedRepo();
  fix(repo, 'Old');
  repo.must('git push -q && git switch -qc topic');
  repo.commit('feat: x [skip devlog]');
  repo.must('git switch -q main && git revert --no-edit HEAD && git push -q');
  repo.must('git switch -q topic && git merge --no-edit main');
  expect(headings(repo)).toEqual([]);
  expect(repo.push()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('loghooks') });
});

test('a revert gets through, says which entry it takes along, and the gap can be mended later', () => {
  const repo = installedRepo();
  for (const title of ['First', 'Second']) fix(repo, title);
  const whole = repo.read('DEBUG_LOG.md');
  repo.must('git push -q && git revert --no-edit HEAD~2');
  expect(repo.json('status')).toMatchObject({ ok: true, problems: [], warnings: [{ rule: 'entry-lost' }] });
  const { code, stderr } = repo.push();
  expect([code, stderr]).toEqual([0, expect.stringMatching(/DL-001 .First. leaves the log with a revert/)]);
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
  expect([repo.cli('dl', 'restore').code, repo.cli('dl', 'restore', 'nowhere').code]).toEqual([2, 2]);
  repo.ok('dl', 'restore', 'HEAD');
  expect(repo.read('DEBUG_LOG.md')).toBe(after);
  expect(repo.ok('dl', 'restore', 'HEAD').out).toContain('Nothing was changed');
});
