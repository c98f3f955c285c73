import { expect, test } from 'vitest';
import { installedRepo } from '../support/sandbox.js';

test('why follows a file and a line across a rename, to the motivation and lessons', () => {
  const repo = installedRepo();
  const body = 'the quick brown fox\njumps over\nthe lazy dog\n';
  const first = repo.commit('feat: one', { 'old.js': body });
  const path = repo.draft('--title', 'First', '--lessons', 'Add jitter.');
  repo.commit('feat: two', { 'old.js': `${body}and runs\n` });
  repo.draft('--title', 'Second');
  repo.must('mkdir lib && git mv old.js lib/new.js && git commit -qm "refactor: move"');
  const titles = (target) => repo.json('why', target).records.map(({ title }) => title);
  expect(titles('lib/new.js')).toEqual(['Repo - Second', 'Repo - First']);
  expect(titles('lib/new.js:4')).toEqual(['Repo - Second']);
  expect(repo.json('why', first).records).toMatchObject([{ log: 'devlog', path, line: 1, commits: [first] }]);
  expect(repo.ok('why', 'new.js:1', { cwd: 'lib' }).out).toMatch(
    /from blame[\s\S]*Customers asked for it\.\n.*Add jitter\.\n.*feat: one/,
  );
  repo.commit('style: reword', { 'lib/new.js': `${body}and runs off\n` });
  expect(repo.json('why', 'lib/new.js:4').records[0].reason).toContain("line's history");
});

test('why says when there is nothing, and refuses what does not exist', () => {
  const repo = installedRepo();
  expect(repo.ok('why', 'README.md').out).toContain('No record speaks of this commit');
  for (const target of ['nope', 'README.md:99', '../outside'])
    expect(repo.cli('why', target).code, target).toBe(2);
});
